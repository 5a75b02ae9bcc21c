package org.lockstep.phylo.rates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lockstep.inference.estimate.DrawPool;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.prior.Priors;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.simulate.ForwardRun;
import org.lockstep.phylo.simulate.SimulatedNode;
import org.lockstep.phylo.simulate.Simulator;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.support.Source;
import org.lockstep.testing.Programs;

/** Holds the rates against the true ones of simulated trees. */
class TruthTest {
  private static final int TREES = Integer.getInteger("trees", 50);
  private static final double AGE = 3;
  private static final double RHO = 0.7;
  private static final ForwardRun.Bounds SMALL = new ForwardRun.Bounds(25, 100_000);

  /** A grid for {@code bamm} is too slow for every build. */
  static List<String> models() {
    return List.of(System.getProperty("models", "clads2,lsbds").split(",", -1));
  }

  private static List<Map<String, Double>> prior(String model, Value tree, int count, long seed) {
    Priors priors = new Priors(Programs.bundled(model), Map.of("tree", tree), Limits.DEFAULT);
    List<Map<String, Double>> draws = new ArrayList<>();
    for (var point : priors.possibleDraws(count, new RandomStream(RandomStream.derive(2, seed)))) {
      Map<String, Double> draw = new HashMap<>();
      priors.names().forEach(name -> draw.put(name, Values.number(point.inputs().get(name))));
      draws.add(draw);
    }
    return draws;
  }

  /** Resamples the candidates by their likelihoods. */
  private ParameterDraws posterior(
      String model, Value tree, double rho, List<Map<String, Double>> draws) {
    DrawPool<Extension.Call> pool = new DrawPool<>();
    for (Extension.Call call : Programs.calls(model, tree, rho, draws)) {
      pool.add(
          Values.number(call.function().apply(call.arguments(), steps -> {})),
          Collections.nCopies(10, call));
    }
    return ParameterDraws.of(pool.draws(120));
  }

  private static double covers(RateMap.Rates rates, RateKind rate, double truth) {
    RateMap.Interval interval = rates.get(rate);
    return interval.low() <= truth && truth <= interval.high() ? 1 : 0;
  }

  /**
   * The true parameters are put among a few more from the prior. Given that set and the tree, each
   * is the true one in proportion to its likelihood, so the intervals must cover as they say,
   * however few the candidates are. A tree's share of covered branches has an sd of at most 0.3,
   * and mostly near 0.2, so the tolerance is two to three standard errors.
   */
  @ParameterizedTest
  @MethodSource("models")
  @Tag("slow")
  void intervalsCoverTheTruthOnTreesFromThePrior(String model) {
    Simulator simulator =
        new Simulator(
            Programs.bundled(BundledModels.analytic(model)),
            AGE,
            Map.of("rho", new Value.Num(RHO)));
    // Where the root's own rate can reach a tip, few candidates would put an end of an interval on
    // the truth itself.
    int others = model.startsWith("clads") ? 7 : 120;
    double[][] shares = new double[3][TREES];
    for (int i = 0; i < TREES; i++) {
      Simulator.Draw truth = simulator.draw(1, i, SMALL, true);
      Value tree = truth.tree().value();
      List<Map<String, Double>> candidates = prior(model, tree, others, i);
      Map<String, Double> own = new HashMap<>();
      truth.parameters().forEach((name, value) -> own.put(name, Values.number(value)));
      candidates.add(i % others, own);
      RateMap rates =
          new RateMapping(i, 1)
              .map(BranchList.of(tree), posterior(model, tree, RHO, candidates), 240, 2);
      List<SimulatedNode> nodes = truth.tree().preorder();
      for (int k = 0; k < nodes.size() - 1; k++) {
        SimulatedNode node = nodes.get(k + 1);
        RateMap.Rates found = rates.branches().get(k);
        shares[0][i] += covers(found, RateKind.SPECIATION, node.speciation()) / (nodes.size() - 1);
        shares[1][i] += covers(found, RateKind.EXTINCTION, node.extinction()) / (nodes.size() - 1);
        if (node.children().isEmpty()) {
          RateMap.Rates tip = rates.tips().get(rates.tree().branches().get(k).firstTip());
          shares[2][i] +=
              covers(tip, RateKind.SPECIATION, node.speciationAtEnd()) / rates.tips().size();
        }
      }
    }
    for (double[] share : shares) {
      assertThat(new Sample(share).mean()).isCloseTo(0.9, within(0.6 / Math.sqrt(TREES)));
    }
  }

  private static String yule(double lambda, double age, int number, String prefix) {
    Simulator simulator =
        new Simulator(
            Programs.bundled("crb-analytic"), age, Map.of("lambda", new Value.Num(lambda)));
    Value tree =
        simulator.draw(1, number, new ForwardRun.Bounds(200, 100_000), true).tree().value();
    return NewickWriter.write(tree, name -> prefix + name).replace(";", "");
  }

  @Test
  void aPlantedShiftIsFound() {
    String newick =
        "(%s:5,(%s:4,%s:16):1);"
            .formatted(yule(0.1, 15, 0, "a"), yule(0.1, 15, 1, "b"), yule(1.2, 3, 2, "fast"));
    Value tree = Programs.data(new Source("tree", newick));
    BranchList outline = BranchList.of(tree);
    RateMap rates =
        new RateMapping(1, 1)
            .map(outline, posterior("lsbds", tree, 1, prior("lsbds", tree, 400, 0)), 2000, 2);
    int first = outline.names().indexOf("fastt1");
    int stem =
        IntStream.range(0, outline.branches().size())
            .filter(i -> outline.branches().get(i).firstTip() == first)
            .findFirst()
            .orElseThrow();
    List<Double> chances = rates.shifts().chances();
    assertThat(chances.get(stem)).isGreaterThan(0.9);
    assertThat(chances).filteredOn(chance -> chance > 0.5).hasSize(1);
    for (int tip = 0; tip < outline.names().size(); tip++) {
      // Each is nearer to its own true rate than to the other, on a log scale.
      double mean = rates.tips().get(tip).get(RateKind.SPECIATION).mean();
      assertThat(mean > Math.sqrt(0.1 * 1.2)).as("tip " + tip).isEqualTo(tip >= first);
    }
  }
}
