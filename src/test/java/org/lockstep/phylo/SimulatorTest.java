package org.lockstep.phylo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Settings;
import org.lockstep.inference.smc.Smc;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.simulate.ForwardRun;
import org.lockstep.phylo.simulate.ForwardRun.Bounds;
import org.lockstep.phylo.simulate.SimulatedNode;
import org.lockstep.phylo.simulate.Simulator;
import org.lockstep.support.Source;
import org.lockstep.testing.Programs;

/** Simulated trees against exact means, and against the likelihoods of the bundled files. */
class SimulatorTest {
  private static final Bounds WIDE = new Bounds(100_000, 10_000_000);
  private static final int TREES = 20_000;

  private static Map<String, Double> parse(String pairs) {
    Map<String, Double> values = new HashMap<>();
    for (String pair : pairs.split(" ", -1)) {
      values.put(pair.split("=", -1)[0], Double.parseDouble(pair.split("=", -1)[1]));
    }
    return values;
  }

  private static Stream<Optional<SimulatedNode>> histories(
      String model, String parameters, double age, double rho, Bounds bounds, int count) {
    RandomStream random = new RandomStream(1);
    Extension.Call call = Programs.call(model, Programs.cherry(age), rho, parse(parameters));
    return Stream.generate(() -> ForwardRun.of(call, bounds, random).tree()).limit(count);
  }

  private static Stream<SimulatedNode> trees(
      String model, String parameters, double age, double rho) {
    return histories(model, parameters, age, rho, WIDE, TREES).map(Optional::orElseThrow);
  }

  private static int tips(SimulatedNode tree) {
    return (tree.preorder().size() + 1) / 2;
  }

  /** A surviving lineage has the unconditional mean over the chance of survival (Kendall, 1948). */
  @ParameterizedTest
  @CsvSource({
    "crb, lambda=0.4, 1",
    "crbd, lambda=0.8 epsilon=0.6, 0.3",
    "crbd, lambda=0.8 epsilon=1.2, 1",
    "tdb, lambda=0.8 z=-0.3, 0.5",
    "tdbd, lambda=0.3 epsilon=0.7 z=0.3, 0.8",
    "clads2, lambda=0.8 epsilon=0.6 sigma2=0 logAlpha=0, 0.3",
    "lsbds, lambda=0.8 epsilon=0.6 eta=0, 0.3"
  })
  void treesHaveTheExactMeanNumberOfTips(String model, String parameters, double rho) {
    Map<String, Double> values = parse(parameters);
    double z = values.getOrDefault("z", 0.0);
    double r = 1 - values.getOrDefault("epsilon", 0.0);
    double time = values.getOrDefault("lambda", 0.0) * (z == 0 ? 5 : Math.expm1(5 * z) / z);
    Programs.assertMean(
        trees(model, parameters, 5, rho).mapToDouble(SimulatorTest::tips),
        2 * (1 + rho * Math.expm1(r * time) / r));
  }

  private static double likelihood(String model, String parameters, double rho, String newick) {
    Map<String, Value> inputs = new HashMap<>();
    parse(parameters).forEach((name, value) -> inputs.put(name, new Value.Num(value)));
    inputs.put("rho", new Value.Num(rho));
    inputs.put("tree", Programs.data(new Source("tree", newick)));
    Job job =
        Job.prepare(
            Programs.bundled(BundledModels.analytic(model)),
            inputs,
            Settings.of(Method.ALIGNED, 1));
    return Math.exp(new Smc(job, 0, 0).runSequentially().logEvidence());
  }

  /** By Gauss and Legendre's rule of three points. */
  private static double integral(DoubleUnaryOperator f, double from, double to) {
    double half = (to - from) / 2;
    double reach = half * Math.sqrt(0.6);
    double middle = from + half;
    return half
        / 9
        * (5 * f.applyAsDouble(middle - reach)
            + 8 * f.applyAsDouble(middle)
            + 5 * f.applyAsDouble(middle + reach));
  }

  /** In the last row a tenth of the histories are impossible, which the likelihood leaves out. */
  @ParameterizedTest
  @CsvSource({
    "tdbd, lambda=0.5 epsilon=0.6 z=0.3",
    "clads0, lambda=0.4 sigma2=0.3 logAlpha=-0.4",
    "clads1, lambda=0.7 epsilon=0.6 sigma2=0.2 logAlpha=-0.4",
    "clads2, lambda=0.7 epsilon=0.6 sigma2=0.2 logAlpha=-0.4",
    "lsbds, lambda=0.2 epsilon=0.5 eta=0.6",
    "bamm, lambda=0.9 epsilon=0.8 z=-0.6 eta=0.3",
    "clads0, lambda=20 sigma2=2 logAlpha=-4.5"
  })
  @Tag("slow")
  void smallTreesAreAsCommonAsTheLikelihoodSays(String model, String parameters) {
    double rho = 0.6;
    List<Optional<SimulatedNode>> all =
        histories(model, parameters, 2, rho, WIDE, 3 * TREES).toList();
    Programs.assertMean(
        all.stream().mapToDouble(tree -> tree.filter(t -> tips(t) == 2).isPresent() ? 1 : 0),
        likelihood(model, parameters, rho, "(a:2,b:2);"));
    DoubleUnaryOperator threeLabellings =
        t ->
            3
                * likelihood(
                    model, parameters, rho, "((a:" + t + ",b:" + t + "):" + (2 - t) + ",c:2);");
    Programs.assertMean(
        all.stream()
            .mapToDouble(
                tree ->
                    tree.filter(t -> tips(t) == 3)
                            .filter(t -> t.children().stream().allMatch(c -> c.age() < 1.2))
                            .isPresent()
                        ? 1
                        : 0),
        integral(threeLabellings, 0, 1.2));
  }

  @Test
  void branchesKnowTheirRates() {
    trees("tdbd", "lambda=0.5 epsilon=0.6 z=0.3", 4, 0.5)
        .limit(50)
        .flatMap(tree -> tree.preorder().stream().skip(1))
        .forEach(
            branch -> {
              double end = 0.5 * Math.exp(0.3 * (4 - branch.age()));
              double mean = end * -Math.expm1(-0.3 * branch.length()) / (0.3 * branch.length());
              assertThat(branch.speciationAtEnd()).isCloseTo(end, within(1e-9));
              assertThat(branch.speciation()).isCloseTo(mean, within(1e-9));
              assertThat(branch.extinction()).isCloseTo(0.6 * mean, within(1e-9));
            });
  }

  @Test
  void ratesChangeOnJustTheBranchesWithAShift() {
    List<SimulatedNode> nodes =
        trees("lsbds", "lambda=0.5 epsilon=0.5 eta=0.3", 2, 0.7)
            .limit(200)
            .flatMap(tree -> tree.preorder().stream())
            .toList();
    assertThat(nodes).anyMatch(node -> node.shifts() > 0);
    for (SimulatedNode parent : nodes) {
      for (SimulatedNode child : parent.children()) {
        assertThat(child.speciationAtEnd() != parent.speciationAtEnd())
            .isEqualTo(child.shifts() > 0);
        assertThat(child.length()).isEqualTo(parent.age() - child.age());
      }
    }
  }

  /** If a death redrew them, low turnover would be too common. The prior of eta needs the age. */
  @Test
  void survivalDoesNotTiltThePriors() {
    Simulator simulator =
        new Simulator(
            Programs.bundled("lsbds-analytic"),
            2,
            Map.of("rho", new Value.Num(0.2), "lambda", new Value.Num(2)));
    List<Map<String, Value>> drawn =
        IntStream.range(0, 5000)
            .mapToObj(i -> simulator.draw(1, i, new Bounds(3000, 1_000_000), true).parameters())
            .toList();
    for (String name : List.of("epsilon", "eta")) {
      Programs.assertMean(
          drawn.stream().mapToDouble(values -> Values.number(values.get(name))), 0.5);
    }
  }

  @Test
  void aWeightOnAParameterIsPartOfItsPrior() {
    Program tilted =
        Programs.compile(
            "import \"diversification\"\ninput lambda ~ exponential(1)\nweight(-9 * lambda)\nobserveProcess({birth: lambda})");
    Simulator simulator = new Simulator(tilted, 1, Map.of());
    Programs.assertMean(
        IntStream.range(0, 1000)
            .mapToDouble(
                i -> Values.number(simulator.draw(1, i, WIDE, false).parameters().get("lambda"))),
        0.1);
  }
}
