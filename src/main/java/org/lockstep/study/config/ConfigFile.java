package org.lockstep.study.config;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.mcmc.Quadrature;
import org.lockstep.inference.method.McmcPlan;
import org.lockstep.inference.method.Plan;
import org.lockstep.inference.method.PmmhPlan;
import org.lockstep.inference.method.PrecisionPlan;
import org.lockstep.language.data.Document;
import org.lockstep.language.term.Program;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.input.ModelKind;
import org.lockstep.study.store.KnownPosterior;
import org.lockstep.study.store.Summary;
import org.lockstep.support.Source;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Workspace;

/**
 * A config in YAML or JSON.
 *
 * @param folder what its paths are relative to
 */
public record ConfigFile(Source source, String folder, Overrides overrides)
    implements ExperimentRequest {
  private static final List<String> KEYS =
      Stream.concat(
              ChoiceGrid.KEYS.stream(),
              Stream.of(
                  "title",
                  "models",
                  "data",
                  "params",
                  "pickTree",
                  "resolvePolytomies",
                  "rootAge",
                  "tipTolerance",
                  "fossils",
                  "dropTips",
                  "clade",
                  "iterations",
                  "warmup",
                  "filter",
                  "replicates",
                  "seed",
                  "engine",
                  "compare",
                  "reference",
                  "posterior",
                  "quadrature",
                  "maxEffort",
                  "maxSteps",
                  "maxDepth",
                  "maxBarriers",
                  "maxAttempts"))
          .toList();

  @Override
  public Config build(Workspace files) {
    Document root = Document.config(source).allowing(KEYS);
    long seed = root.find("seed").map(Summary::seed).orElse(1L);
    Optional<Integer> replicates = root.find("replicates").map(Document::count);
    Optional<Engine> engine = root.find("engine").map(d -> d.choice(Engine.values()));
    boolean compares = root.find("compare").map(Document::bool).orElse(false);
    List<ChoiceGrid> grids = root.get("models").choices(entry -> new ChoiceGrid(root, entry));
    root.find("reference")
        .filter(Document::isMapping)
        .ifPresent(
            reference ->
                reference.allowing(grids.stream().map(grid -> grid.model().text()).toList()));
    CellCompiler cells = new CellCompiler(files);
    List<InputChoice> combinations = InputChoice.combinations(root, Path.of(folder), cells);
    for (ChoiceGrid grid : grids) {
      Program program = load(grid.model(), cells);
      List<Plan> plans = grid.plans();
      for (InputChoice inputs : combinations) {
        LoadedModel bound = inputs.bind(program);
        double reference = grid.reference(bound);
        String model = grid.model().text();
        grid.model()
            .locating(
                () -> {
                  if (compares) {
                    ComparableModels.check(bound);
                  }
                  cells.add(
                      model,
                      model,
                      ModelKind.of(model, bound),
                      bound,
                      inputs.givenTo(program),
                      plans,
                      reference);
                  return cells;
                });
      }
    }
    checkUnused(root, cells, compares);
    Map<String, KnownPosterior> exact =
        new LinkedHashMap<>(root.find("posterior").map(KnownPosterior::read).orElse(Map.of()));
    root.find("quadrature")
        .ifPresent(quadrature -> exact.putAll(byQuadrature(quadrature, combinations, cells)));
    boolean precise = cells.plans().allMatch(PrecisionPlan.class::isInstance);
    return cells.config(
        this,
        root.find("title").map(Document::text).orElse(TextFiles.stem(Path.of(source.name()))),
        Objects.requireNonNullElse(overrides.seed(), seed),
        Objects.requireNonNullElse(overrides.replicates(), replicates.orElse(precise ? 1 : 10)),
        Objects.requireNonNullElse(
            overrides.engine(), engine.orElse(precise ? Engine.BATCHED : Engine.ACTORS)),
        compares,
        exact);
  }

  private Program load(Document model, CellCompiler cells) {
    return model.locating(() -> cells.load(model.text(), Path.of(folder)));
  }

  private static void checkUnused(Document root, CellCompiler cells, boolean compares) {
    boolean hasChains = !cells.plans().allMatch(Plan::givesEvidence);
    if (hasChains && compares) {
      throw root.get("compare")
          .problem(
              cells.plans().filter(plan -> !plan.givesEvidence()).findFirst().orElseThrow().method()
                  + " gives no evidence to compare");
    }
    refuseUnless(hasChains, root, "to the methods pmmh and mcmc", "iterations", "warmup");
    refuseUnless(
        cells.plans().anyMatch(PmmhPlan.class::isInstance), root, "to the method pmmh", "filter");
    refuseUnless(
        !cells.plans().allMatch(McmcPlan.class::isInstance),
        root,
        "to methods with particles, and mcmc has none",
        "particles",
        "guides",
        "resamplers",
        "essThresholds");
    refuseUnless(
        cells.plans().anyMatch(PrecisionPlan.class::isInstance),
        root,
        "with a precision",
        "maxEffort");
  }

  private static void refuseUnless(boolean applies, Document root, String when, String... keys) {
    for (String key : keys) {
      if (!applies && root.find(key).isPresent()) {
        throw root.get(key).problem("'" + key + "' only applies " + when);
      }
    }
  }

  private Map<String, KnownPosterior> byQuadrature(
      Document quadrature, List<InputChoice> combinations, CellCompiler cells) {
    Program model = load(quadrature.allowing(List.of("model", "ranges")).get("model"), cells);
    if (combinations.size() > 1) {
      throw quadrature.problem("quadrature needs a single choice for each data file and parameter");
    }
    Map<String, Quadrature.Range> ranges = new HashMap<>();
    for (Document range : quadrature.get("ranges").entries()) {
      double[] ends = range.items().stream().mapToDouble(Document::number).toArray();
      if (ends.length != 2 || !(ends[0] < ends[1])) {
        throw range.problem("expected a range of the form [low, high]");
      }
      ranges.put(range.name(), new Quadrature.Range(ends[0], ends[1]));
    }
    Map<String, KnownPosterior> exact = new LinkedHashMap<>();
    quadrature
        .locating(
            () -> Quadrature.marginals(model, combinations.get(0).bind(model).values(), ranges))
        .forEach(
            (name, masses) ->
                exact.put(
                    name, KnownPosterior.of(masses, Objects.requireNonNull(ranges.get(name)))));
    return exact;
  }
}
