package org.lockstep.phylo.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.rates.RateKind;
import org.lockstep.phylo.rates.RateMap;
import org.lockstep.phylo.rates.RateMapping;
import org.lockstep.phylo.simulate.ForwardRun;
import org.lockstep.phylo.simulate.SimulatedNode;
import org.lockstep.testing.Programs;

/** Sets the solver against the simulator, on generated processes that mix all features. */
class ProcessSimulationTest {
  private static final ForwardRun.Bounds WIDE = new ForwardRun.Bounds(100_000, 10_000_000);

  private static List<ForwardRun> runs(Value process, int count) {
    RandomStream random = new RandomStream(1);
    Extension.Call call = Processes.call(Programs.cherry(2), process);
    return Stream.generate(() -> ForwardRun.of(call, WIDE, random)).limit(count).toList();
  }

  private static Value seeing(Value process, ForwardRun run) {
    return Processes.with(
        process,
        "tips",
        Processes.tips(run.tipStates(), Values.list(RecordValue.field(process, "birth")).size()));
  }

  /**
   * Over trees from one process, the ratio of another's likelihood to its own has the mean 1. That
   * holds only if the likelihood is the density of what is simulated.
   */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aRatioOfLikelihoodsHasTheMeanOne(int seed) {
    Value truth = Processes.value(Processes.generated(seed, 0.8));
    Value other = Processes.value(Processes.generated(seed, 0.7));
    List<ForwardRun> runs = runs(truth, 1200);
    Programs.assertMean(
        runs.stream()
            .mapToDouble(
                run -> {
                  Value tree = run.tree().orElseThrow().value();
                  return Math.exp(
                      Processes.logLikelihood(tree, seeing(other, run))
                          - Processes.logLikelihood(tree, seeing(truth, run)));
                }),
        1);
  }

  /** That ratio would not show a wrong constant factor. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  @Tag("slow")
  void twoLivingTipsAreAsCommonAsTheLikelihoodSays(int seed) {
    Value process = Processes.value(Processes.generated(seed, 0.5));
    Map<String, String> seen = Map.of("t1", "0", "t2", "1");
    Value tips = Processes.tips(seen, 2 + seed % 2);
    Programs.assertMean(
        runs(process, 8000).stream()
            .mapToDouble(run -> run.livingTips() == 2 && run.tipStates().equals(seen) ? 1 : 0),
        Math.exp(
            Processes.logLikelihood(
                Programs.tree("(t1:2,t2:2);"), Processes.with(process, "tips", tips))));
  }

  /**
   * The chances of the states are right if the true state has, on average, the chance that they
   * expect of it. A rate's interval covers at least as it says, and more where the rate has few
   * values.
   */
  @Tag("slow")
  @Test
  void statesAndRatesCoverTheTruth() {
    DoubleStream.Builder surprises = DoubleStream.builder();
    DoubleStream.Builder stateCover = DoubleStream.builder();
    DoubleStream.Builder rateCover = DoubleStream.builder();
    for (int seed = 0; seed < 4; seed++) {
      Value process = Processes.value(Processes.generated(seed, 1));
      for (ForwardRun run : runs(process, 30)) {
        List<SimulatedNode> nodes = run.tree().orElseThrow().preorder();
        RateMap rates =
            new RateMapping(seed, 1)
                .rough(List.of(Processes.call(nodes.get(0).value(), seeing(process, run))));
        double[] sums = new double[3];
        for (int branch = 0; branch < nodes.size() - 1; branch++) {
          SimulatedNode node = nodes.get(branch + 1);
          int index = branch;
          double[] chances =
              rates.states().stream().mapToDouble(state -> state.chances().get(index)).toArray();
          sums[0] += chances[node.state()] - Arrays.stream(chances).map(p -> p * p).sum();
          sums[1] +=
              Arrays.stream(chances).filter(p -> p > chances[node.state()]).sum() < 0.9 ? 1 : 0;
          RateMap.Interval found = rates.branches().get(branch).get(RateKind.SPECIATION);
          sums[2] +=
              found.low() - 1e-6 <= node.speciation() && node.speciation() <= found.high() + 1e-6
                  ? 1
                  : 0;
        }
        surprises.add(sums[0]);
        stateCover.add(sums[1] / (nodes.size() - 1));
        rateCover.add(sums[2] / (nodes.size() - 1));
      }
    }
    Programs.assertMean(surprises.build().map(sum -> sum / 10), 0);
    assertThat(stateCover.build().average().orElseThrow()).isGreaterThan(0.9);
    assertThat(rateCover.build().average().orElseThrow()).isGreaterThan(0.9);
  }
}
