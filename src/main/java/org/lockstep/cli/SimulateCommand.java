package org.lockstep.cli;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.phylo.simulate.ForwardRun.Bounds;
import org.lockstep.phylo.simulate.ForwardRun.End;
import org.lockstep.phylo.simulate.Simulator;
import org.lockstep.study.input.GivenInput;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.input.Provenance;
import org.lockstep.study.report.SimulatedTrees;
import org.lockstep.support.Json;
import org.lockstep.support.Problem;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Version;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "simulate",
    sortOptions = false,
    description = "Draw trees from a diversification model, as Newick, a tree a line.",
    footer = "%nExample:%n  lockstep simulate crbd --age 20 --param lambda=0.2 --param epsilon=0.5")
final class SimulateCommand extends Subcommand {
  @Parameters(
      paramLabel = "MODEL",
      description =
          "A bundled name, or a .ppl file that passes its process to a likelihood function.")
  private String model = "";

  @Option(
      names = "--age",
      paramLabel = "A",
      required = true,
      description = "The root's age, in millions of years.")
  private double age;

  @Mixin private RhoOption rho = new RhoOption();

  @Mixin private InputFlags inputs = new InputFlags();

  @Option(
      names = "--trees",
      paramLabel = "K",
      converter = CountConverter.class,
      description = "How many trees (default: 1).")
  private int trees = 1;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Fixes the random numbers (default: a new seed, which is printed).")
  private @Nullable Long seed;

  @Option(
      names = "--max-tips",
      paramLabel = "N",
      converter = CountConverter.class,
      description = "Fail if a tree has more tips (default: 100000).")
  private int maxTips = 100_000;

  @Option(
      names = "--max-events",
      paramLabel = "N",
      converter = CountConverter.class,
      description =
          "Fail if a tree takes more events, counting those of extinct and unsampled lineages (default: 100000000).")
  private int maxEvents = 100_000_000;

  @Option(
      names = "--redraw-large",
      description =
          "Replace a tree that passes a limit, and its parameters. The trees are then conditioned on their size.")
  private boolean redrawLarge;

  @Option(
      names = "--states",
      paramLabel = "FILE",
      description = "Also write the tips' states as a CSV table, for --traits.")
  private @Nullable Path statesFile;

  @Mixin private ThreadsOption threads = new ThreadsOption();

  @Option(names = "--json", description = "Print JSON, with each tree's parameters.")
  private boolean json;

  @Override
  public Integer call() {
    if (maxTips < 2) {
      throw Problem.input("--max-tips must be at least 2, as every tree has two tips");
    }
    checkOutputs(
        Stream.concat(Stream.of(model), inputs.files().values().stream()).map(Path::of),
        Stream.ofNullable(statesFile));
    LoadedModel loaded = load();
    long key = seed != null ? seed : RandomStream.newSeed();
    Simulator simulator;
    try {
      simulator = new Simulator(loaded.program(), age, loaded.values());
    } catch (Problem problem) {
      Problem explained = loaded.explain(problem);
      throw problem.inputs().isEmpty()
          ? explained
          : Problem.input(explained.position(), explained.detail());
    }
    if (seed == null && !json) {
      err().println("seed " + key);
    }
    // The trees before a failure are a biased sample, so all are drawn once before any is printed.
    List<String> warnings =
        Stream.of(loaded.warnings(), simulator.warnings(), rehearse(simulator, key))
            .flatMap(List::stream)
            .toList();
    warn(warnings);
    SimulatedTrees report = new SimulatedTrees(json);
    simulator.drawAll(
        key,
        trees,
        bounds(),
        redrawLarge,
        threads.count(),
        draw -> out().print(report.add(draw, statesFile != null)));
    if (statesFile != null) {
      TextFiles.write(statesFile, report.statesCsv());
    }
    if (json) {
      Provenance provenance =
          loaded.with(GivenInput.value(ProcessPrior.TREE, Value.Unit.UNIT, "")).provenance();
      Map<String, Object> given = Json.object("age", age);
      given.putAll(provenance.inputs());
      given.remove(ProcessPrior.TREE);
      Map<String, Object> result =
          Json.object("formatVersion", 1, "version", Version.current(), "model", model);
      result.putAll(Json.object("seed", key, "inputs", given, "priors", provenance.priors()));
      result.putAll(report.json());
      result.put("warnings", warnings);
      out().print(Json.pretty(result));
    }
    return 0;
  }

  private LoadedModel load() {
    LoadedModel loaded = inputs.giveTo(rho.giveTo(LoadedModel.withProcess(model), null));
    if (loaded.values().containsKey(ProcessPrior.TREE)) {
      throw Problem.input("simulate makes the trees itself, and takes only their --age");
    }
    if (loaded.values().get("rho") instanceof Value.Num share) {
      RhoOption.checked(share.value());
    }
    return loaded;
  }

  private Bounds bounds() {
    return new Bounds(maxTips, maxEvents);
  }

  /** Returns a warning for each kind of history that was replaced. */
  private List<String> rehearse(Simulator simulator, long key) {
    Map<End, Long> replaced = new EnumMap<>(End.class);
    simulator.drawAll(
        key,
        trees,
        bounds(),
        redrawLarge,
        threads.count(),
        draw ->
            draw.replaced().forEach((end, count) -> replaced.merge(end, (long) count, Long::sum)));
    long all = trees + replaced.values().stream().mapToLong(Long::longValue).sum();
    return replaced.entrySet().stream()
        .map(
            count ->
                "%s of %s histories %s. %s drawn again%s, so the trees are conditioned on that not happening"
                    .formatted(
                        count.getValue(),
                        all,
                        Simulator.describe(count.getKey(), bounds()),
                        count.getValue() == 1 ? "It was" : "They were",
                        simulator.drawn().isEmpty() ? "" : " with new parameters"))
        .toList();
  }
}
