package org.lockstep.study.comparison;

import java.util.Locale;
import org.lockstep.study.input.Provenance;
import org.lockstep.study.store.Cell;

/**
 * One meaning of a parameter's name. Posteriors are shown together only if they share it.
 *
 * @param file the name of its figure
 */
record ParameterMeaning(String heading, String title, String unit, String file) {
  static ParameterMeaning of(Cell cell, String name) {
    // The first release stored no provenance, and its folders keep the figures that they had.
    if (cell.provenance().equals(Provenance.UNKNOWN)) {
      return new ParameterMeaning(name, "Posterior of " + name, name, "posterior");
    }
    String note = cell.notes().meanings().get(name.replaceFirst("\\[.*", ""));
    if (note == null) {
      return new ParameterMeaning(
          name,
          "Posterior of " + name,
          name + ", in the model's own units",
          "posterior-of-" + fileName(name));
    }
    String words = note.substring(0, note.indexOf(';')).strip();
    return new ParameterMeaning(
        name + " (" + words + ")",
        "The " + words + " (" + name + ")",
        note.substring(note.indexOf(';') + 1).strip(),
        "posterior-" + fileName(words.replaceAll(" (the|a) ", " ")));
  }

  private static String fileName(String words) {
    String file =
        words.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
    return file.substring(0, Math.min(file.length(), 40));
  }
}
