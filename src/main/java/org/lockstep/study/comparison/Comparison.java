package org.lockstep.study.comparison;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.method.MethodChoices;
import org.lockstep.inference.method.Plan;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.ModelNotes;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.phylo.tree.Thinning;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.study.config.CellCompiler;
import org.lockstep.study.config.ComparableModels;
import org.lockstep.study.config.Config;
import org.lockstep.study.config.ExperimentRequest;
import org.lockstep.study.input.GivenInput;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.input.ModelFiles;
import org.lockstep.study.input.ModelKind;
import org.lockstep.study.input.SampledTrees;
import org.lockstep.study.input.SamplingFile;
import org.lockstep.study.store.TreeSample;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Spelling;
import org.lockstep.support.Workspace;

/**
 * The experiment that {@code compare} runs: some models on one tree. It names the tree without its
 * folder, so the numbers do not depend on where the file is.
 *
 * @param thinning null unless the models are compared on each of a sample of trees
 * @param rhoFile null unless the sampling is by clade, which then replaces {@code rho}
 * @param parameters as {@code --param} has them, for each model that has that input
 * @param data the files of {@code --data}, likewise
 * @param simulate whether a bundled model stays as it is named, and is not replaced by its exact
 *     twin
 * @param precision null, as are {@code particles}, unless the user chose it
 */
public record Comparison(
    String tree,
    TreeOptions treeOptions,
    @Nullable Thinning thinning,
    double rho,
    @Nullable String rhoFile,
    List<String> models,
    Map<String, String> parameters,
    Map<String, String> data,
    boolean simulate,
    @Nullable Double precision,
    @Nullable Long maxEffort,
    @Nullable Integer particles,
    Overrides overrides)
    implements ExperimentRequest {
  public static final double PRECISION = 0.05;

  /** The models of a trait are slower, and its verdict needs less. */
  private static final double TRAIT_PRECISION = 0.1;

  private static final int REPLICATES = 20;
  private static final int PARTICLES = 5000;

  /** For the closed forms, which are cheap. */
  private static final int MORE_PARTICLES = 20_000;

  /** Each particle solves equations on a grid. */
  private static final int FEWER_PARTICLES = 1000;

  @Override
  public Config build(Workspace files) {
    if (hasFixedSize() && (precision != null || maxEffort != null)) {
      throw Problem.input(
          "--precision chooses the particles and the runs itself; leave out --particles and --replicates");
    }
    CellCompiler cells = new CellCompiler(files);
    String shown = shown(tree);
    List<GivenInput> trees = trees(read(tree, cells), shown, cells);
    SamplingFile byClade =
        rhoFile == null ? null : new SamplingFile(read(rhoFile, cells), shown(rhoFile));
    GivenInput sampling =
        GivenInput.value("rho", new Value.Num(rho), "--rho " + Value.Num.format(rho));
    List<GivenInput> shared =
        Stream.concat(
                parameters.entrySet().stream()
                    .map(entry -> GivenInput.parameter(entry.getKey(), entry.getValue())),
                data.entrySet().stream()
                    .map(entry -> file(entry.getKey(), entry.getValue(), cells)))
            .toList();
    Set<String> known = new TreeSet<>();
    Map<String, Contender> contenders = new HashMap<>();
    for (GivenInput version : trees) {
      List<GivenInput> inputs =
          Stream.concat(
                  byClade == null ? Stream.of(version, sampling) : byClade.with(version).stream(),
                  shared.stream())
              .toList();
      for (String named : models) {
        Contender contender =
            contenders.computeIfAbsent(named, key -> contender(named, inputs, cells));
        contender.program.inputs().forEach(input -> known.add(input.name()));
        cells.add(
            contender.model,
            contender.kind.isPruned() ? named : contender.model,
            contender.kind,
            bind(contender.program, inputs),
            inputs,
            List.of(plan(contender)),
            Double.NaN);
      }
    }
    checkParameters(known);
    return cells.config(
        this,
        "Diversification models on " + shown,
        Objects.requireNonNullElse(overrides.seed(), 1L),
        Objects.requireNonNullElse(overrides.replicates(), hasFixedSize() ? REPLICATES : 1),
        Objects.requireNonNullElse(overrides.engine(), Engine.BATCHED),
        true,
        Map.of());
  }

  /** A model in the form in which it runs. */
  private record Contender(String model, Program program, ModelKind kind) {}

  /** Runs of a fixed size simulate every bundled model that can, and has no closed form. */
  private Contender contender(String named, List<GivenInput> inputs, CellCompiler cells) {
    String twin = BundledModels.analytic(named);
    boolean keeps =
        twin.equals(named)
            || simulate
            || models.contains(twin)
            || (hasFixedSize()
                && rhoFile == null
                && ModelKind.of(
                        twin, bind(ModelFiles.load(twin, Path.of(""), Workspace.onDisk()), inputs))
                    .isPruned());
    String model = keeps ? named : twin;
    LoadedModel bound = bind(cells.load(model, Path.of("")), inputs);
    ComparableModels.check(bound);
    checkValues(
        twin.equals(model)
            ? bound
            : bind(ModelFiles.load(twin, Path.of(""), Workspace.onDisk()), inputs),
        model);
    if (bound.program().inputs().stream()
        .anyMatch(input -> input.name().equals("rho") && input.hasPrior())) {
      cells.warn(
          "compare fixes rho at %s, so the prior that %s gives it is not used. 'run' infers it, and so does an experiment with 'compare: true'"
              .formatted(Value.Num.format(rho), named));
    }
    ModelKind kind = ModelKind.of(model, bound);
    if (rhoFile != null && !(kind.hasProcess() && model.equals(twin))) {
      throw Problem.input(
          "%s cannot take sampling by clade, which needs a likelihood that is computed from a process"
              .formatted(named));
    } else if (!kind.hasProcess()) {
      // Only a process is sure to follow the bundled models' convention without it.
      Job.checkNames(bound.program(), Set.of("rho"));
    }
    return new Contender(model, bound.program(), kind);
  }

  /** Refuses at once the values that a model would fail on in its first run. */
  private void checkValues(LoadedModel model, String name) {
    try {
      new ProcessPrior(model.program(), model.values()).example();
    } catch (Problem problem) {
      if (problem.kind() == Problem.Kind.RUN
          && (Workspace.bundled(name).isPresent()
              || problem.inputs().stream().anyMatch(parameters::containsKey))) {
        Problem explained = model.explain(problem);
        throw Problem.input(explained.position(), explained.detail());
      }
    }
  }

  /**
   * Every model must take the tree, and a rho that is not 1. It gets the other inputs that it has.
   */
  private LoadedModel bind(Program program, List<GivenInput> inputs) {
    LoadedModel bound = new LoadedModel(program);
    for (GivenInput input : inputs) {
      boolean isNeeded =
          input.name().equals("tree")
              || (input.name().equals("rho") && (rho != 1 || rhoFile != null));
      bound = isNeeded || bound.takes(input.name()) ? bound.with(input) : bound;
    }
    return bound;
  }

  private static String shown(String path) {
    return String.valueOf(Path.of(path).getFileName());
  }

  private static Source read(String path, CellCompiler cells) {
    return cells.read(
        Objects.requireNonNullElse(Path.of(path).getParent(), Path.of("")), shown(path));
  }

  private static GivenInput file(String input, String path, CellCompiler cells) {
    return GivenInput.file(
        input, read(path, cells), shown(path), TreeOptions.DEFAULT, "--data " + input + "=" + path);
  }

  private List<GivenInput> trees(Source source, String shown, CellCompiler cells) {
    String origin = "the tree " + tree;
    if (thinning == null) {
      return List.of(GivenInput.tree("tree", source, shown, treeOptions, origin));
    }
    SampledTrees sample = SampledTrees.read("tree", source, shown, treeOptions, origin, thinning);
    cells.sampled(
        new TreeSample(sample.inFile(), thinning.dropped(sample.inFile()), sample.numbers()));
    return sample.trees();
  }

  private boolean hasFixedSize() {
    return particles != null || overrides.replicates() != null;
  }

  private Plan plan(Contender contender) {
    MethodChoices choices = new MethodChoices();
    if (hasFixedSize()) {
      boolean solves = contender.kind.isPruned();
      boolean exact =
          BundledModels.isAnalytic(contender.model)
              || (contender.kind.hasProcess()
                  && Workspace.bundled(contender.model).isPresent()
                  && solves);
      choices.method = (exact ? Method.ALIGNED : Method.ALIVE).toString();
      choices.particles =
          Objects.requireNonNullElse(
              particles,
              solves
                  ? FEWER_PARTICLES
                  : exact
                      ? MORE_PARTICLES
                      : ModelNotes.of(contender.program.source())
                          .tag("Particles")
                          .filter(text -> text.matches("[1-9]\\d{0,7}"))
                          .map(Integer::valueOf)
                          .orElse(PARTICLES));
    } else {
      choices.precision =
          Objects.requireNonNullElse(
              precision, data.containsKey("traits") ? TRAIT_PRECISION : PRECISION);
      choices.maxEffort = maxEffort;
    }
    return choices.plan();
  }

  private void checkParameters(Set<String> known) {
    for (String name :
        Stream.concat(parameters.keySet().stream(), data.keySet().stream()).toList()) {
      if (name.equals("tree") || name.equals("rho")) {
        throw Problem.input(
            (data.containsKey(name) ? "--data" : "--param")
                + " cannot set '"
                + name
                + "'; compare takes the tree as its first argument, and rho from --rho");
      } else if (!known.contains(name)) {
        throw Problem.input("no model has an input '" + name + "'" + Spelling.hint(name, known));
      }
    }
  }
}
