package org.lockstep.phylo.rates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.support.Source;
import org.lockstep.support.Workspace;
import org.lockstep.testing.Programs;

/** Holds the histories against what the simulating models do, at fixed parameters. */
class MappingTest {
  /** The solvers take the larger side first, which here is not the side that is written first. */
  private static final Value TREE =
      Programs.data(new Source("tree", "(a:3,(b:1.2,(c:0.3,d:0.3):0.9):1.8);"));

  private static final double RHO = 0.6;
  private static final Map<String, Double> PARAMETERS =
      Map.of("lambda", 0.5, "epsilon", 0.6, "sigma2", 0.3, "logAlpha", -0.2, "z", -0.3, "eta", 0.3);

  /** Raise it for a sharper check. */
  private static final int EFFORT = Integer.getInteger("effort", 1);

  private static final int RUNS = 20;
  private static final int PARTICLES = 4_000 * EFFORT;
  private static final int HISTORIES = 60_000 * EFFORT;

  /**
   * The bundled walk, which also returns a record for each branch. The mean of a rate at a uniform
   * place on a branch is that of its mean over the branch.
   */
  private static final String WALK =
      """
      function observeInOrder(process, root, goesFirst) {
        function branch(parent, from, node) {
          age = sample(uniform(node.age, from))
          within = process.along(process.daughter(parent), from, age)
          state = process.along(within, age, node.age)
          weight(if node.isLeaf then logRho else log(process.birthRate(state, node.age)))
          own = [{
            birth: process.birthRate(within, age),
            death: DEATH,
            last: process.birthRate(state, node.age),
            shifted: if process.birthRate(state, 0) == process.birthRate(parent, 0) then 0 else 1
          }]
          if node.isLeaf then own else append(own, split(state, node))
        }
        function split(state, node) {
          left = branch(state, node.age, node.left)
          append(left, branch(state, node.age, node.right))
        }
        split(process.root, root)
      }
      function observeTree(process) { observeInOrder(process, tree, function(a, b) { true }) }
      """;

  private static String text(String name) {
    return Workspace.bundled(name).orElseThrow().text().replaceAll("import .*", "");
  }

  private static Map<String, Double> parameters(Program program) {
    return program.inputs().stream()
        .filter(input -> input.hasPrior())
        .collect(Collectors.toMap(input -> input.name(), input -> PARAMETERS.get(input.name())));
  }

  private static List<RunOutcome> run(Program program, int particles, int runs) {
    Map<String, Value> inputs = new HashMap<>(Map.of("tree", TREE, "rho", new Value.Num(RHO)));
    parameters(program).forEach((name, value) -> inputs.put(name, new Value.Num(value)));
    return Programs.replicates(
        Job.prepare(program, inputs, Settings.of(Method.ALIGNED, particles)), runs);
  }

  private static Program recording(String model) {
    String death =
        switch (model) {
          case "clads1" -> "0.5 * 0.6";
          case "clads2" -> "0.5 * 0.6 * within";
          default -> "within.death.value * exp(within.death.z * (within.death.since - age))";
        };
    return Programs.compile(
        text("diversification").replaceFirst("(?s)// Weighs the tree under.*", "")
            + WALK.replace("DEATH", death)
            + text(model.startsWith("clads") ? "clads" : "regimes")
            + text(model).replaceFirst("\\{lambda: lambda.*\\s*$", ""));
  }

  private static RateMap map(String model, int histories, int threads) {
    Map<String, Double> draw = parameters(Programs.bundled(model));
    ParameterDraws draws =
        ParameterDraws.of(Programs.calls(model, TREE, RHO, Collections.nCopies(4, draw)));
    return new RateMapping(1, threads).map(BranchList.of(TREE), draws, histories, 2);
  }

  private static double field(Value draw, int branch, String name) {
    return Values.number(RecordValue.field(Values.list(draw).get(branch), name));
  }

  /**
   * Allows 4.5 of the simulation's standard errors, and {@code slack} for the grid and for the
   * histories' own noise.
   */
  private static void assertAgrees(
      String what,
      List<RunOutcome> runs,
      ToDoubleFunction<Value> figure,
      double found,
      double slack) {
    double mean = Evidence.pool(runs.stream().mapToDouble(RunOutcome::logEvidence).toArray()).log();
    Sample excess =
        new Sample(
            runs.stream()
                .mapToDouble(
                    run ->
                        Math.exp(run.logEvidence() - mean)
                            * (run.draws().stream().mapToDouble(figure).average().orElseThrow()
                                - found))
                .toArray());
    double error = excess.sd() / Math.sqrt(runs.size());
    assertThat(error).as("the error of " + what).isLessThan(Math.max(0.03 * found, 0.01));
    assertThat(excess.mean()).as(what).isCloseTo(0, within(4.5 * error + slack));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tdbd", "clads1", "clads2", "lsbds", "bamm"})
  @Tag("slow")
  void ratesAgreeWithTheSimulatingModel(String model) {
    boolean varies = !model.equals("tdbd");
    List<RunOutcome> runs = run(recording(model), varies ? PARTICLES : PARTICLES / 4, RUNS);
    RateMap rates = map(model, varies ? HISTORIES : 100, 1);
    for (int i = 0; i < rates.branches().size(); i++) {
      int branch = i;
      String name = model + ", branch " + i + ": ";
      double birth = rates.branches().get(i).get(RateKind.SPECIATION).mean();
      double death = rates.branches().get(i).get(RateKind.EXTINCTION).mean();
      assertAgrees(name + "birth", runs, draw -> field(draw, branch, "birth"), birth, birth / 100);
      assertAgrees(name + "death", runs, draw -> field(draw, branch, "death"), death, death / 100);
      if (rates.shifts() != null) {
        double chance = rates.shifts().chances().get(i);
        assertAgrees(
            name + "shift", runs, draw -> field(draw, branch, "shifted"), chance, chance / 100);
      }
      BranchList.Branch shape = rates.tree().branches().get(i);
      if (shape.isTip()) {
        RateMap.Interval tip = rates.tips().get(shape.firstTip()).get(RateKind.SPECIATION);
        ToDoubleFunction<Value> last = draw -> field(draw, branch, "last");
        assertAgrees(name + "tip", runs, last, tip.mean(), tip.mean() / 100);
        if (varies) {
          // An end of an interval comes from 6,000 histories, so its share has an error of 0.003.
          assertAgrees(
              name + "low", runs, draw -> last.applyAsDouble(draw) < tip.low() ? 1 : 0, 0.05, 0.01);
          assertAgrees(
              name + "high",
              runs,
              draw -> last.applyAsDouble(draw) > tip.high() ? 1 : 0,
              0.05,
              0.01);
        }
      }
    }
  }

  @Test
  void ratesThroughTimeAreThoseOfTheBranches() {
    RateMap trend = map("tdbd", 100, 1);
    for (int i = 0; i < trend.ages().size(); i++) {
      assertThat(trend.throughTime().get(i).get(RateKind.NET_DIVERSIFICATION).mean())
          .isCloseTo(0.2 * Math.exp(-0.3 * (3 - trend.ages().get(i))), within(1e-12));
    }
    RateMap drift = map("clads2", 5_000, 1);
    BranchList tree = drift.tree();
    double overAges = 0;
    for (int i = 1; i < drift.ages().size(); i++) {
      double lineages = tree.lineagesAt(drift.ages().get(i));
      overAges += 0.03 * lineages * drift.throughTime().get(i).get(RateKind.SPECIATION).mean();
    }
    double overBranches = 0;
    for (int i = 0; i < tree.branches().size(); i++) {
      overBranches += tree.branches().get(i).length() * drift.means(RateKind.SPECIATION)[i];
    }
    assertThat(overAges).isCloseTo(overBranches, withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"clads2", "lsbds"})
  void threadsChangeNoBit(String model) {
    assertThat(map(model, 500, 3)).isEqualTo(map(model, 500, 1));
  }

  @Test
  void anInterruptStopsTheWork() {
    ParameterDraws draws =
        ParameterDraws.of(
            Programs.calls("lsbds", TREE, RHO, List.of(parameters(Programs.bundled("lsbds")))));
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(
              () -> new RateMapping(1, 1).map(BranchList.of(TREE), draws, 1_000_000_000, 1))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  /** The weight turns exponential(1) into exponential(20), which has the mean 0.05. */
  @Test
  void thePriorOfShiftsCountsTheModelsOtherWeights() {
    String text =
        Workspace.bundled("lsbds-analytic")
            .orElseThrow()
            .text()
            .replace("exponential(tree.age)", "exponential(1); weight(-19 * eta)");
    ShiftPrior prior =
        ShiftPrior.of(new ProcessPrior(Programs.compile(text), Map.of("tree", TREE)));
    // The draws are worth 19,500, and an exponential's sd is its mean.
    assertThat(prior.expected(1)).isCloseTo(0.05, within(4.5 * 0.05 / Math.sqrt(19_500)));
    assertThat(prior.warnings()).isEmpty();
  }
}
