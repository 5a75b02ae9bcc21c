package org.lockstep.experiment;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.lockstep.analysis.Analysis;
import org.lockstep.data.Document;
import org.lockstep.engine.Engine;
import org.lockstep.inference.Method;
import org.lockstep.interpreter.Limits;
import org.lockstep.report.Json;
import org.lockstep.source.Problem;
import org.lockstep.source.TextFiles;
import org.lockstep.value.Value;

/**
 * The resolved config, stored as {@code summary.json}.
 *
 * @param hashes the SHA-256 of the decoded text of each data file, and of each model with its
 *     imports, by name
 * @param exact what is known of the posterior, by quantity
 */
record Summary(
    String version,
    String title,
    long seed,
    int replicates,
    Engine engine,
    Limits limits,
    int maxBarriers,
    List<Cell> cells,
    Map<String, String> hashes,
    Map<String, Exact> exact) {
  static final int FORMAT = 1;

  /** A posterior mean. With an sd, which is otherwise NaN, the posterior is normal. */
  record Exact(double mean, double sd) {}

  static Map<String, Exact> exact(Document posterior) {
    Map<String, Exact> exact = new LinkedHashMap<>();
    for (Document entry : posterior.entries()) {
      Optional<Document> sd = entry.allowing(List.of("mean", "sd")).find("sd");
      if (sd.isPresent() && !(sd.get().number() > 0)) {
        throw sd.get().problem("an sd must be positive");
      }
      exact.put(
          entry.name(),
          new Exact(entry.get("mean").number(), sd.map(Document::number).orElse(Double.NaN)));
    }
    return exact;
  }

  String json() {
    Map<String, Object> posterior = new LinkedHashMap<>();
    exact.forEach(
        (name, e) ->
            posterior.put(
                name,
                Double.isNaN(e.sd)
                    ? Json.object("mean", e.mean)
                    : Json.object("mean", e.mean, "sd", e.sd)));
    List<Map<String, Object>> stored =
        cells.stream()
            .map(
                c ->
                    Json.object(
                        "cell",
                        c.id(),
                        "model",
                        c.model(),
                        "inputs",
                        c.inputs(),
                        "method",
                        c.method(),
                        "analysis",
                        c.analysis(),
                        "particles",
                        c.particles(),
                        "reference",
                        c.reference()))
            .toList();
    Object config =
        Json.object(
            "title",
            title,
            "seed",
            seed,
            "replicates",
            replicates,
            "engine",
            engine,
            "maxSteps",
            limits.maxSteps(),
            "maxDepth",
            limits.maxDepth(),
            "maxBarriers",
            maxBarriers,
            "cells",
            stored,
            "posterior",
            posterior);
    return Json.pretty(
        Json.object(
            "formatVersion", FORMAT, "version", version, "config", config, "hashes", hashes));
  }

  static Summary read(Path file) {
    Document root = Document.json(TextFiles.read(file));
    if (root.get("formatVersion").count() > FORMAT) {
      throw root.get("formatVersion")
          .problem("these results were stored by a later release of Lockstep");
    }
    Document config = root.get("config");
    List<Cell> cells =
        config.get("cells").items().stream()
            .map(
                c ->
                    new Cell(
                        c.get("model").text(),
                        c.get("inputs").text(),
                        c.get("method").choice(Method.values()),
                        c.get("analysis").choice(Analysis.values()),
                        c.get("particles").count(),
                        number(c.get("reference"))))
            .toList();
    Map<String, String> hashes = new TreeMap<>();
    root.get("hashes").entries().forEach(entry -> hashes.put(entry.name(), entry.text()));
    return new Summary(
        root.get("version").text(),
        config.get("title").text(),
        seed(config.get("seed")),
        config.get("replicates").count(),
        config.get("engine").choice(Engine.values()),
        new Limits(
            config.get("maxSteps").whole(1, Config.MAX_WHOLE), config.get("maxDepth").count()),
        config.get("maxBarriers").count(),
        cells,
        hashes,
        exact(config.get("posterior")));
  }

  static long seed(Document seed) {
    return seed.whole(-Config.MAX_WHOLE, Config.MAX_WHOLE);
  }

  /** Numbers that are not finite are stored as strings. */
  static double number(Document stored) {
    return stored.scalar() instanceof Value.Str text && text.value().matches("NaN|-?Infinity")
        ? Double.parseDouble(text.value())
        : stored.number();
  }

  /** Returns this summary with the stored hashes kept, or refuses to continue those results. */
  Summary continuing(Summary stored, Path folder) {
    List<String> changes = new ArrayList<>();
    hashes.forEach(
        (name, hash) -> {
          if (!stored.hashes.getOrDefault(name, hash).equals(hash)) {
            changes.add(name + " has changed");
          }
        });
    if (seed != stored.seed) {
      changes.add("the seed was " + stored.seed);
    }
    if (!limits.equals(stored.limits) || maxBarriers != stored.maxBarriers) {
      changes.add("the limits have changed");
    }
    if (!version.equals(stored.version)) {
      changes.add("they were made by Lockstep " + stored.version);
    }
    if (!changes.isEmpty()) {
      throw Problem.input(
          folder
              + " holds results that cannot be continued: "
              + String.join("; ", changes)
              + ". They are untouched; choose another folder with --out");
    }
    Map<String, String> all = new TreeMap<>(stored.hashes);
    all.putAll(hashes);
    return new Summary(
        version, title, seed, replicates, engine, limits, maxBarriers, cells, all, exact);
  }
}
