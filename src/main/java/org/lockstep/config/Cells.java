package org.lockstep.config;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.core.Program;
import org.lockstep.engine.Engine;
import org.lockstep.input.Bound;
import org.lockstep.input.Given;
import org.lockstep.input.ModelFiles;
import org.lockstep.input.Provenance;
import org.lockstep.method.Inference;
import org.lockstep.method.Plan;
import org.lockstep.method.Subject;
import org.lockstep.phylo.Weighings;
import org.lockstep.source.Hash;
import org.lockstep.source.Problem;
import org.lockstep.source.Source;
import org.lockstep.source.Version;
import org.lockstep.source.Workspace;
import org.lockstep.store.Cell;
import org.lockstep.store.Exact;
import org.lockstep.store.Summary;
import org.lockstep.store.TreeSample;

/** Gathers an experiment's compiled cells, with the hashes and warnings of all that they read. */
final class Cells {
  private final Workspace files;
  private final Map<String, Config.Prepared> cells = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** Of each data file, and of each model with its imports, by the name that the user wrote. */
  private final Map<String, String> hashes = new TreeMap<>();

  private @Nullable TreeSample treeSample;

  Cells(Workspace files) {
    this.files = files;
  }

  Program load(String model, Path folder) {
    Program program = ModelFiles.load(model, folder, files);
    hashes.put(
        model,
        Hash.of(
            Stream.concat(Stream.of(program.source()), program.imports().stream())
                .map(Source::text)
                .collect(Collectors.joining("\0"))));
    return program;
  }

  Source read(Path folder, String file) {
    Source source = files.read(folder.resolve(file));
    hashes.put(file, Hash.of(source.text()));
    return source;
  }

  /**
   * Adds a cell for each plan. Two plans can be one cell, as when the alive filter ignores a
   * resampler.
   *
   * @param name what reports call the model
   * @param inputs those that all models of a comparison share, whether or not this one has them
   */
  void add(
      String model,
      String name,
      Bound bound,
      List<Given> inputs,
      List<Plan> plans,
      double reference) {
    String shown =
        inputs.stream()
            .sorted(Comparator.comparing(Given::name))
            .map(input -> input.name() + "=" + input.shown())
            .collect(Collectors.joining(", "));
    warnings.addAll(bound.warnings());
    Subject subject = bound.subject();
    Provenance provenance = bound.provenance();
    for (Plan plan : plans) {
      Inference inference;
      try {
        inference = plan.prepare(subject);
      } catch (Problem problem) {
        throw bound.explain(problem);
      }
      Cell cell =
          new Cell(
              model,
              name,
              shown,
              plan,
              reference,
              Cell.likelihood(
                  inference.job().approximates(), inference.job().alignment().simulates()),
              provenance);
      cells.putIfAbsent(cell.id(), new Config.Prepared(cell, bound, inference));
      inference
          .warnings()
          .forEach(
              warning ->
                  warnings.add(
                      model + ", analysis " + plan.settings().analysis() + ": " + warning));
    }
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  /** Says that the sets of inputs are a sample of trees. */
  void sampled(TreeSample sample) {
    treeSample = sample;
  }

  /** What is amiss with one tree of a sample is usually amiss with all, but for its figures. */
  private List<String> oneOfEachKind() {
    return warnings.stream()
        .collect(
            Collectors.groupingBy(
                warning -> warning.replaceAll(", '.*', |\\d[\\d.]*(E[-+]?\\d+)?", ""),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .map(alike -> alike.get(0) + (alike.size() > 1 ? " (and the like for other trees)" : ""))
        .toList();
  }

  Stream<Plan> plans() {
    return cells.values().stream().map(prepared -> prepared.cell().plan());
  }

  Config config(
      Recipe recipe,
      String title,
      long seed,
      int replicates,
      Engine engine,
      boolean compares,
      Map<String, Exact> exact) {
    List<Cell> all = cells.values().stream().map(Config.Prepared::cell).toList();
    if (compares && all.stream().anyMatch(cell -> cell.bundled().isPresent())) {
      cells.values().stream()
          .filter(prepared -> prepared.inference().job().approximates())
          .forEach(
              prepared ->
                  Weighings.unlabelled(prepared.model().program()).ifPresent(warnings::add));
    }
    return new Config(
        new Summary(
            Version.current(),
            title,
            seed,
            replicates,
            engine,
            compares,
            all.get(0).settings().caps(),
            all,
            hashes,
            exact,
            treeSample == null ? List.copyOf(warnings) : oneOfEachKind(),
            treeSample),
        List.copyOf(cells.values()),
        recipe,
        files);
  }
}
