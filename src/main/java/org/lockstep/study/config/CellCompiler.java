package org.lockstep.study.config;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.method.BoundModel;
import org.lockstep.inference.method.Inference;
import org.lockstep.inference.method.Plan;
import org.lockstep.language.term.Program;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.TreeWeightCheck;
import org.lockstep.study.input.GivenInput;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.input.ModelFiles;
import org.lockstep.study.input.ModelKind;
import org.lockstep.study.input.Provenance;
import org.lockstep.study.store.Cell;
import org.lockstep.study.store.KnownPosterior;
import org.lockstep.study.store.Summary;
import org.lockstep.study.store.TreeSample;
import org.lockstep.support.Hash;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Version;
import org.lockstep.support.Workspace;

/** Gathers an experiment's compiled cells, with the hashes and warnings of all that they read. */
public final class CellCompiler {
  private final Workspace files;
  private final Map<String, Config.Prepared> cells = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** Of each data file, and of each model with its imports, by the name that the user wrote. */
  private final Map<String, String> hashes = new TreeMap<>();

  private final Set<Path> read = new HashSet<>();
  private @Nullable TreeSample treeSample;

  public CellCompiler(Workspace files) {
    this.files = files;
  }

  public Program load(String model, Path folder) {
    Program program = ModelFiles.load(model, folder, files);
    hashes.put(
        model,
        Hash.of(
            Stream.concat(Stream.of(program.source()), program.imports().stream())
                .map(Source::text)
                .collect(Collectors.joining("\0"))));
    return program;
  }

  public Source read(Path folder, String file) {
    Source source = files.read(folder.resolve(file));
    // Files of one name in two folders share an entry.
    if (read.add(folder.resolve(file))) {
      hashes.merge(
          file,
          Hash.of(source.text()),
          (one, other) -> one.equals(other) ? one : Hash.of(one + other));
    }
    return source;
  }

  /**
   * Adds a cell for each plan. Two plans can be one cell, as when the alive filter ignores a
   * resampler.
   *
   * @param name what reports call the model
   * @param inputs those that all models of a comparison share, whether or not this one has them
   */
  public void add(
      String model,
      String name,
      ModelKind kind,
      LoadedModel bound,
      List<GivenInput> inputs,
      List<Plan> plans,
      double reference) {
    String shown =
        inputs.stream()
            .sorted(Comparator.comparing(GivenInput::name))
            .map(input -> input.name() + "=" + input.shown())
            .collect(Collectors.joining(", "));
    warnings.addAll(bound.warnings());
    BoundModel subject = bound.subject();
    Provenance provenance = bound.provenance();
    for (Plan plan : plans) {
      Inference inference;
      try {
        inference = plan.prepare(subject);
      } catch (Problem problem) {
        throw bound.explain(problem);
      }
      Cell cell = new Cell(model, name, shown, plan, reference, kind, provenance);
      cells.putIfAbsent(cell.id(), new Config.Prepared(cell, bound, inference));
      inference
          .warnings()
          .forEach(
              warning ->
                  warnings.add(
                      model + ", analysis " + plan.settings().analysis() + ": " + warning));
    }
  }

  public void warn(String warning) {
    warnings.add(warning);
  }

  /** Says that the sets of inputs are a sample of trees. */
  public void sampled(TreeSample sample) {
    treeSample = sample;
  }

  private void requireSameData() {
    String inputs = cells.values().iterator().next().cell().inputs();
    // The trees of a sample all go to the same models.
    cells.values().stream()
        .filter(prepared -> treeSample == null || prepared.cell().inputs().equals(inputs))
        .collect(
            Collectors.groupingBy(
                prepared -> prepared.cell().inputs(),
                LinkedHashMap::new,
                Collectors.mapping(
                    prepared ->
                        WeighedData.of(
                            BundledModels.plain(prepared.cell().name()), prepared.model()),
                    Collectors.toList())))
        .values()
        .forEach(group -> group.forEach(one -> group.forEach(one::requireSame)));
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

  public Config config(
      ExperimentRequest request,
      String title,
      long seed,
      int replicates,
      Engine engine,
      boolean compares,
      Map<String, KnownPosterior> exact) {
    List<Cell> all = cells.values().stream().map(Config.Prepared::cell).toList();
    if (compares) {
      requireSameData();
    }
    if (compares && all.stream().anyMatch(cell -> cell.isBundled() && cell.kind().hasProcess())) {
      cells.values().stream()
          .filter(prepared -> prepared.inference().job().approximates())
          .forEach(
              prepared ->
                  TreeWeightCheck.unlabelled(prepared.model().program()).ifPresent(warnings::add));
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
        request,
        files);
  }
}
