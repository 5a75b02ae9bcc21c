package org.lockstep.inference.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.distribution.RandomStream;

class MixingTest {
  private static double[][] autoregressive(double correlation, double gap) {
    RandomStream random = new RandomStream(1);
    return IntStream.range(0, 4)
        .mapToObj(
            chain ->
                DoubleStream.iterate(
                        0,
                        x ->
                            correlation * x
                                + Math.sqrt(1 - correlation * correlation) * random.normal())
                    .limit(50_000)
                    .map(x -> x + chain * gap)
                    .toArray())
        .toArray(double[][]::new);
  }

  /**
   * The estimate's relative error is about sqrt(20 / ESS), by Sokal's rule for a window of five
   * times.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.9, 0.99})
  void theEffectiveSampleSizeOfAnAutoregressionIsKnown(double correlation) {
    double exact = 200_000 * (1 - correlation) / (1 + correlation);
    Mixing mixing = Mixing.of(autoregressive(correlation, 0));
    assertThat(mixing.effectiveSampleSize()).isCloseTo(exact, within(3 * Math.sqrt(20 * exact)));
    assertThat(mixing.rHat()).isBetween(0.99, 1.02);
  }

  @Test
  void chainsThatDisagreeOrDriftAreNoticed() {
    assertThat(Mixing.of(autoregressive(0.3, 1)).rHat()).isGreaterThan(1.3);
    assertThat(
            Mixing.of(new double[][] {IntStream.range(0, 100).asDoubleStream().toArray()}).rHat())
        .isGreaterThan(1.3);
    assertThat(Mixing.of(new double[2][100]).rHat()).isNaN();
  }

  @Test
  void chainsThatMixInTheMiddleAndStickInATailHaveASmallTailSize() {
    double[][] chains = autoregressive(0, 0);
    assertThat(Mixing.of(chains).tailSize())
        .isCloseTo(200_000, within(3 * Math.sqrt(20 * 200_000)));
    for (double[] chain : chains) {
      // The lowest twentieth of the draws come in one stretch.
      Arrays.setAll(chain, i -> i < 2500 ? chain[i] - 20 : chain[i]);
    }
    assertThat(Mixing.of(chains).tailSize()).isLessThan(200);
  }

  @Test
  void ranksAreLevelForChainsThatAgreeEvenWithTies() {
    assertThat(rankShares(new double[] {0, 1, 1, 1}, new double[] {1, 1, 0, 1})[0])
        .containsOnly(new double[] {0.05}, within(1e-12));
    double[] lower = rankShares(new double[] {1, 2}, new double[] {3, 4})[0];
    assertThat(Arrays.copyOf(lower, 10)).containsOnly(new double[] {0.1}, within(1e-12));
    assertThat(Arrays.copyOfRange(lower, 10, 20)).containsOnly(0);
  }

  private static double[][] rankShares(double[]... chains) {
    return new Chains(
            Arrays.stream(chains)
                .map(
                    draws ->
                        new ChainTrace(
                            Map.of("x", draws), List.of(), 1, Double.NaN, 0, 0, "", 0, Map.of()))
                .map(
                    trace ->
                        new Replicate(
                            Double.NaN, 0, null, Posterior.NONE, null, trace, Checks.NONE))
                .toList())
        .rankShares("x");
  }
}
