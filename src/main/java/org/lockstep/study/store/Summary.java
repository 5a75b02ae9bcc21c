package org.lockstep.study.store;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.method.PrecisionPlan;
import org.lockstep.inference.smc.RunLimits;
import org.lockstep.language.data.Document;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.support.Json;
import org.lockstep.support.Problem;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Workspace;

/**
 * The resolved config, stored as {@code summary.json}.
 *
 * @param hashes the SHA-256 of the decoded text of each data file, and of each model with its
 *     imports, by name
 * @param exact what is known of the posterior, by quantity
 * @param warnings about the models and their data
 * @param treeSample null unless it compares models over a sample of trees
 */
public record Summary(
    String version,
    String title,
    long seed,
    int replicates,
    Engine engine,
    boolean compares,
    RunLimits caps,
    List<Cell> cells,
    Map<String, String> hashes,
    Map<String, KnownPosterior> exact,
    List<String> warnings,
    @Nullable TreeSample treeSample) {
  /** The largest whole number that a config can state exactly. */
  public static final long MAX_WHOLE = (1L << 53) - 1;

  /** Format 2 adds cells with a guide or a precision. A folder without them stays in format 1. */
  private static final int FORMAT = 2;

  /** The releases whose runs this one can continue, where their seeds give the same numbers. */
  private static final List<String> CONTINUED = List.of("0.1.0", "0.2.0");

  String json() {
    Map<String, Object> posterior = new LinkedHashMap<>();
    exact.forEach((name, known) -> posterior.put(name, known.json()));
    Map<String, Object> config =
        Json.object(
            "title",
            title,
            "seed",
            seed,
            "replicates",
            replicates,
            "engine",
            engine,
            "compare",
            compares,
            "maxSteps",
            caps.limits().maxSteps(),
            "maxDepth",
            caps.limits().maxDepth(),
            "maxBarriers",
            caps.maxBarriers(),
            "maxAttempts",
            caps.maxAttempts(),
            "cells",
            cells.stream().map(compares ? Cell::described : Cell::json).toList(),
            "posterior",
            posterior);
    if (treeSample != null) {
      config.put("treeSample", treeSample.json());
    }
    return Json.pretty(
        Json.object(
            "formatVersion",
            cells.stream().allMatch(Cell::fitsFormat1) ? 1 : FORMAT,
            "version",
            version,
            "config",
            config,
            "hashes",
            hashes,
            "warnings",
            warnings));
  }

  static Summary read(Path file) {
    Document root = Document.json(TextFiles.read(file));
    if (root.get("formatVersion").count() > FORMAT) {
      throw root.get("formatVersion")
          .problem("these results were stored by a later release of Lockstep");
    }
    Document config = root.get("config");

    Map<String, String> hashes = new TreeMap<>();
    root.get("hashes").entries().forEach(entry -> hashes.put(entry.name(), entry.text()));
    return new Summary(
        root.get("version").text(),
        config.get("title").text(),
        seed(config.get("seed")),
        config.get("replicates").count(),
        config.get("engine").choice(Engine.values()),
        config.get("compare").bool(),
        caps(config),
        config.get("cells").items().stream().map(cell -> Cell.read(cell, caps(config))).toList(),
        hashes,
        KnownPosterior.read(config.get("posterior")),
        root.find("warnings").map(Summary::texts).orElse(List.of()),
        config.find("treeSample").map(TreeSample::read).orElse(null));
  }

  public static RunLimits caps(Document config) {
    RunLimits usual = RunLimits.DEFAULT;
    return new RunLimits(
        new Limits(
            config.find("maxSteps").map(Summary::amount).orElse(usual.limits().maxSteps()),
            config.find("maxDepth").map(Document::count).orElse(usual.limits().maxDepth())),
        config.find("maxBarriers").map(Document::count).orElse(usual.maxBarriers()),
        config.find("maxAttempts").map(Document::count).orElse(usual.maxAttempts()));
  }

  public static long seed(Document seed) {
    return seed.whole(-MAX_WHOLE, MAX_WHOLE);
  }

  /** A count that may not fit an int. */
  public static long amount(Document amount) {
    return amount.whole(1, MAX_WHOLE);
  }

  public static List<String> texts(Document list) {
    return list.items().stream().map(Document::text).toList();
  }

  /** Numbers that are not finite are stored as strings. */
  public static double number(Document stored) {
    return stored.scalar() instanceof Value.Str text && text.value().matches("NaN|-?Infinity")
        ? Double.parseDouble(text.value())
        : stored.number();
  }

  /** What to call a replicate. A search for a precision makes many runs, and counts them apart. */
  public String unit() {
    return cells.stream().allMatch(cell -> cell.plan() instanceof PrecisionPlan)
        ? "estimate"
        : "run";
  }

  /** Whether a report of this summary would lack something that one of the other shows. */
  boolean showsLessThan(Summary other) {
    return replicates < other.replicates
        || compares != other.compares
        || (treeSample == null && other.treeSample != null)
        || !cells.stream()
            .map(Cell::id)
            .toList()
            .containsAll(other.cells.stream().map(Cell::id).toList());
  }

  public static Problem cannotContinue(Path folder, String why) {
    return Problem.input(
        folder
            + " holds results that cannot be continued: "
            + why
            + ". They are untouched; choose another folder with --out");
  }

  /** Returns this summary with the stored hashes kept, or refuses to continue those results. */
  Summary continuing(Summary stored, Path folder) {
    List<String> changes = new ArrayList<>();
    // A bundled model's text changes between releases. Repeating a run shows whether its numbers
    // did.
    hashes.forEach(
        (name, hash) -> {
          if (!stored.hashes.getOrDefault(name, hash).equals(hash)
              && !(CONTINUED.contains(stored.version) && Workspace.bundled(name).isPresent())) {
            changes.add(name + " has changed");
          }
        });
    if (seed != stored.seed) {
      changes.add("the seed was " + stored.seed);
    }
    if (compares && !stored.compares) {
      changes.add("they were stored without the posteriors that a comparison needs");
    }
    if (!caps.equals(stored.caps)) {
      changes.add("the limits have changed");
    }
    if (!version.equals(stored.version) && !CONTINUED.contains(stored.version)) {
      changes.add("they were made by Lockstep " + stored.version);
    }
    if (!changes.isEmpty()) {
      throw cannotContinue(folder, String.join("; ", changes));
    }
    Map<String, String> all = new TreeMap<>(stored.hashes);
    all.putAll(hashes);
    return new Summary(
        version,
        title,
        seed,
        replicates,
        engine,
        compares,
        caps,
        cells,
        all,
        exact,
        warnings,
        treeSample);
  }
}
