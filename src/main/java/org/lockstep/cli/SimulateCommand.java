package org.lockstep.cli;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.data.PlainValues;
import org.lockstep.language.data.Scalars;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.simulate.ForwardRun.Bounds;
import org.lockstep.phylo.simulate.ForwardRun.End;
import org.lockstep.phylo.simulate.Simulator;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.study.input.Provenance;
import org.lockstep.support.Json;
import org.lockstep.support.Problem;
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
  @Parameters(paramLabel = "MODEL", description = "One of the nine diversification models.")
  private String model = "";

  @Option(
      names = "--age",
      paramLabel = "A",
      required = true,
      description = "The root's age, in millions of years.")
  private double age;

  @Mixin private RhoOption rho = new RhoOption();

  @Option(
      names = "--param",
      paramLabel = "NAME=VALUE",
      description = "Fix a parameter. The others are drawn from their priors for each tree.")
  private List<String> params = new ArrayList<>();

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

  @Option(names = "--json", description = "Print JSON, with each tree's parameters.")
  private boolean json;

  @Override
  public Integer call() {
    Map<String, String> texts = NamedValues.of(params, "--param NAME=VALUE", new HashSet<>());
    double sampled = rho(texts.remove("rho"));
    Map<String, Value> fixed = new LinkedHashMap<>();
    texts.forEach((name, text) -> fixed.put(name, Scalars.parameter(text)));
    if (maxTips < 2) {
      throw Problem.input("--max-tips must be at least 2, as every tree has two tips");
    }
    Simulator simulator = new Simulator(model, age, sampled, fixed);
    long key = seed != null ? seed : RandomStream.newSeed();
    if (seed == null && !json) {
      err().println("seed " + key);
    }
    // The trees before a failure are a biased sample, so all are drawn once before any is printed.
    List<String> warnings = rehearse(simulator, key);
    warn(warnings);
    List<String> newick = new ArrayList<>();
    List<Map<String, Double>> parameters = new ArrayList<>();
    for (int number = 1; number <= trees && !out().checkError(); number++) {
      Simulator.Draw draw = simulator.draw(key, number, bounds(), redrawLarge);
      String text = NewickWriter.write(draw.tree().value(), NewickWriter::label);
      if (json) {
        newick.add(text);
        parameters.add(draw.parameters());
      } else {
        out().print(text + "\n");
      }
    }
    if (json) {
      Map<String, Object> inputs = Json.object("age", age, "rho", sampled);
      fixed.forEach((name, value) -> inputs.put(name, PlainValues.of(value)));
      Map<String, Object> priors = Json.object();
      simulator.drawn().forEach(input -> priors.put(input.name(), Provenance.written(input)));
      Map<String, Object> result =
          Json.object("formatVersion", 1, "version", Version.current(), "model", model);
      result.putAll(Json.object("seed", key, "inputs", inputs, "priors", priors));
      result.putAll(Json.object("trees", newick, "parameters", parameters, "warnings", warnings));
      out().print(Json.pretty(result));
    }
    return 0;
  }

  /** It is an input of the models too, so {@code --param} can give it. */
  private double rho(@Nullable String asParameter) {
    if (asParameter != null && rho.isGiven()) {
      throw Problem.input("rho is given twice, by --rho and by --param");
    }
    return asParameter != null ? Scalars.share(asParameter) : rho.share();
  }

  private Bounds bounds() {
    return new Bounds(maxTips, maxEvents);
  }

  /** Returns a warning for each kind of history that was replaced. */
  private List<String> rehearse(Simulator simulator, long key) {
    Map<End, Long> replaced = new EnumMap<>(End.class);
    for (int number = 1; number <= trees; number++) {
      simulator
          .draw(key, number, bounds(), redrawLarge)
          .replaced()
          .forEach((end, count) -> replaced.merge(end, (long) count, Long::sum));
    }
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
