package org.lockstep.inference.smc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.language.distribution.RandomStream;

class WeightsTest {
  @Test
  void offspringAreTheFloorOrCeilingOfTheirExpectation() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 1500; trial++) {
      int size = 1 + random.nextInt(trial % 2 == 0 ? 12 : 4 * Weights.CHUNK);
      double dead = new double[] {0, 0.5, 0.999}[random.nextInt(3)];
      double spread = new double[] {0, 1e-15, 1, 800}[random.nextInt(4)];
      double[] logs =
          DoubleStream.generate(
                  () ->
                      random.nextDouble() < dead
                          ? Double.NEGATIVE_INFINITY
                          : spread * random.nextDouble())
              .limit(size)
              .toArray();
      logs[random.nextInt(size)] = 0;
      for (double offset : new double[] {0, random.nextDouble(), Math.nextDown(1.0)}) {
        check(logs, offset);
      }
    }
  }

  private static Weights sealed(double[] logs) {
    Weights weights = new Weights(logs.length);
    IntStream.range(0, logs.length).forEach(slot -> weights.set(slot, logs[slot]));
    IntStream.range(0, weights.chunks()).forEach(weights::seal);
    return weights;
  }

  /** Multinomial offspring vary the most, so their variance bounds every scheme's. */
  @ParameterizedTest
  @EnumSource(Resampler.class)
  void everyResamplerGivesTheExpectedOffspringInOrder(Resampler resampler) {
    int size = Weights.CHUNK + 90;
    int trials = 3000;
    double[] logs =
        IntStream.range(0, size)
            .mapToDouble(i -> Math.log(i % 7 * (i % 100 == 1 ? 30 : 1)))
            .toArray();
    Weights weights = sealed(logs);
    double logMean = weights.close();
    int[] offspring = new int[size];
    for (int trial = 0; trial < trials; trial++) {
      int[] ancestors = new int[size];
      Resampler.Choice choice = resampler.choose(weights, RandomStream.derive(1, trial));
      choice.fill(Weights.CHUNK, size, ancestors);
      choice.fill(0, Weights.CHUNK, ancestors);
      assertThat(ancestors).isSorted();
      Arrays.stream(ancestors).forEach(ancestor -> offspring[ancestor]++);
    }
    for (int slot = 0; slot < size; slot++) {
      double expected = trials * Math.exp(logs[slot] - logMean);
      assertThat((double) offspring[slot]).isCloseTo(expected, within(5 * Math.sqrt(expected)));
    }
  }

  private static void check(double[] logs, double offset) {
    Weights weights = sealed(logs);
    double logMean = weights.close();
    assertThat(logMean).isCloseTo(Evidence.pool(logs).log(), within(1e-9));
    int[] ancestors = new int[logs.length];
    IntStream.range(0, weights.chunks())
        .forEach(
            chunk ->
                weights.locate(
                    chunk * Weights.CHUNK, weights.end(chunk), slot -> slot + offset, ancestors));
    int[] evenly = new int[logs.length];
    for (int chunk = weights.chunks() - 1; chunk >= 0; chunk--) {
      weights.locateEvenly(chunk * Weights.CHUNK, weights.end(chunk), offset, evenly);
    }
    assertThat(evenly).isEqualTo(ancestors);
    DoubleToIntFunction drawing = weights.drawing();
    for (double uniform : new double[] {0, 0.25, Math.nextDown(0.5), offset / 3, offset}) {
      assertThat(drawing.applyAsInt(uniform))
          .isEqualTo(weights.search(weights.pointAt(uniform), 0, logs.length - 1));
      assertThat(logs[drawing.applyAsInt(uniform)]).isFinite();
    }
    int[] offspring = new int[logs.length];
    Arrays.stream(ancestors).forEach(ancestor -> offspring[ancestor]++);
    // The expectation is itself rounded, so one within 1e-9 of a whole number may lie on either
    // side.
    assertThat(
            IntStream.range(0, logs.length)
                .filter(
                    i ->
                        logs[i] == Double.NEGATIVE_INFINITY
                            ? offspring[i] > 0
                            : Math.abs(offspring[i] - Math.exp(logs[i] - logMean)) >= 1 + 1e-9)
                .toArray())
        .isEmpty();
  }

  @Test
  void theEffectiveSampleSizeCountsEveryChunkOnOneScale() {
    Weights weights =
        sealed(
            IntStream.range(0, 2 * Weights.CHUNK)
                .mapToDouble(slot -> slot < Weights.CHUNK ? 0 : Math.log(3))
                .toArray());
    weights.close();
    assertThat(weights.effectiveSampleSize()).isCloseTo(Weights.CHUNK * 16 / 10.0, within(1e-9));
  }
}
