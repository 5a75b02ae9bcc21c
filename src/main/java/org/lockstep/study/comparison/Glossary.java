package org.lockstep.study.comparison;

import java.util.Locale;
import org.lockstep.study.input.Provenance;
import org.lockstep.study.store.Cell;

/** What the bundled diversification models and their parameters mean, in plain words. */
final class Glossary {
  private static final String RATE = "per lineage per million years";
  private static final String RATIO = "extinction rate over speciation rate (no unit)";
  private static final String GROWTH = "change in the log of the rate, per million years";

  /**
   * One meaning of a parameter's name. Posteriors are shown together only if they share it.
   *
   * @param file the name of its figure
   * @param isSize whether it is positive, and best seen on a log scale
   */
  record Meaning(String heading, String title, String unit, String file, boolean isSize) {}

  private Glossary() {}

  static String describe(String model) {
    return switch (model) {
      case "crb" -> "All lineages speciate at one constant rate, and none dies out.";
      case "crbd" -> "All lineages speciate at one constant rate, and die out at another.";
      case "tdb" ->
          "All lineages share a speciation rate that rises or falls steadily with time, and none dies out.";
      case "tdbd" ->
          "All lineages share rates of speciation and extinction that rise or fall together with time.";
      case "clads0" ->
          "Each new species inherits its parent's speciation rate with a small random change, and none dies out.";
      case "clads1" ->
          "Each new species inherits its parent's speciation rate with a small random change, and all die out at one constant rate.";
      case "clads2" ->
          "Each new species inherits its parent's speciation rate with a small random change, and its extinction rate changes in proportion.";
      case "lsbds" ->
          "Rates are constant but for rare shifts, each of which gives a lineage and its descendants wholly new rates.";
      case "bamm" ->
          "Rare shifts give a lineage and its descendants wholly new rates, and between shifts the speciation rate rises or falls steadily.";
      default -> throw new IllegalArgumentException(model);
    };
  }

  static Meaning meaning(Cell cell, String name) {
    // The first release stored no provenance, and its folders keep the figures that they had.
    if (cell.provenance().equals(Provenance.UNKNOWN)) {
      return new Meaning(name, "Posterior of " + name, name, "posterior", false);
    }
    return cell.bundled().map(model -> bundled(model, name)).orElseGet(() -> own(name));
  }

  private static Meaning own(String name) {
    String file =
        name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
    return new Meaning(
        name,
        "Posterior of " + name,
        name + ", in the model's own units",
        "posterior-of-" + file.substring(0, Math.min(file.length(), 40)),
        false);
  }

  private static Meaning bundled(String model, String name) {
    return switch (name) {
      case "lambda" ->
          model.matches("crbd?")
              ? known(name, "constant speciation rate", RATE, true)
              : known(name, "speciation rate at the root", RATE, true);
      case "mu" -> known(name, "constant extinction rate", RATE, true);
      case "epsilon" ->
          model.matches("crbd|tdbd|clads2")
              ? known(name, "constant turnover", RATIO, false)
              : known(name, "turnover at the root", RATIO, false);
      case "z" ->
          model.equals("bamm")
              ? known(name, "trend at the root", GROWTH, false)
              : known(name, "trend through time", GROWTH, false);
      case "eta" -> known(name, "rate of shifts", "shifts " + RATE, true);
      case "logAlpha" ->
          known(
              name,
              "mean change at a speciation",
              "change in the log of the rate (no unit)",
              false);
      case "sigma2" ->
          known(
              name,
              "variance of the change at a speciation",
              "variance of the log of the rate (no unit)",
              true);
      default -> own(name);
    };
  }

  private static Meaning known(String name, String words, String unit, boolean isSize) {
    return new Meaning(
        name + " (" + words + ")",
        "The " + words + " (" + name + ")",
        unit,
        "posterior-" + words.replaceAll(" (the|a) ", " ").replace(' ', '-'),
        isSize);
  }
}
