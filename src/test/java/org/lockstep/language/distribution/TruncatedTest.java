package org.lockstep.language.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.inference.smc.Method;
import org.lockstep.language.value.Value;
import org.lockstep.support.Problem;
import org.lockstep.testing.Programs;

class TruncatedTest {
  private static Value value(String text) {
    return Programs.replicates(Programs.job(text, Method.IMPORTANCE, 1), 1).get(0).draws().get(0);
  }

  /**
   * Each is checked against sums of the plain density over a range that holds all of the chance.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      normal(1, 2)            | 0    | inf   | 0    | 30
      normal(0, 1)            | 5    | inf   | 5    | 12
      normal(0, 1)            | -inf | -60   | -61  | -60
      normal(0, 1)            | 1    | 1.000000001 | 1 | 1.000000001
      exponential(2)          | 500  | inf   | 500  | 520
      gamma(300, 1)           | 0    | 1     | 0.8  | 1
      gamma(2, 3)             | 0.1  | 0.5   | 0.1  | 0.5
      inverseGamma(3, 2)      | 4    | 9     | 4    | 9
      uniform(0, 100)         | 97   | 200   | 97   | 100
      beta(2, 5)              | 0.7  | 1     | 0.7  | 1
      lognormal(0, 1)         | 0.01 | 0.1   | 0.01 | 0.1
      studentT(3, 1, 2)       | 10   | 20    | 10   | 20
      cauchy(1, 2)            | -30  | -10   | -30  | -10
      laplace(0, 2)           | 8    | inf   | 8    | 80
      weibull(2, 3)           | 6    | inf   | 6    | 20
      chiSquared(3)           | 10   | inf   | 10   | 90
      truncated(normal(0, 1), 0, 3) | 2 | inf | 2   | 3
      poisson(2)              | 1    | inf   | 1    | 40
      poisson(2)              | 6.5  | inf   | 7    | 40
      poisson(2)              | 300  | inf   | 300  | 320
      binomial(20, 0.5)       | -inf | 5     | 0    | 5
      geometric(0.2)          | 15   | inf   | 15   | 200
      negativeBinomial(2.5, 0.4) | 12 | 30   | 12   | 30
      discreteUniform(1, 100) | 98   | inf   | 98   | 100
      categorical([50, 0, 1, 2]) | 1 | 3     | 1    | 3
      """)
  void itsDensityAndItsDrawsAreThoseOfTheRange(
      String whole, String low, String high, double from, double to) {
    Distribution.OfNumbers cut =
        (Distribution.OfNumbers) value("truncated(%s, %s, %s)".formatted(whole, low, high));
    double width = cut instanceof Continuous ? (to - from) / 50_000 : 1;
    double[] places =
        IntStream.range(0, cut instanceof Continuous ? 50_000 : (int) (to - from + 1))
            .mapToDouble(i -> from + (cut instanceof Continuous ? i + 0.5 : i) * width)
            .toArray();
    assertThat(Arrays.stream(places).map(x -> width * Math.exp(cut.logDensity(x))).sum())
        .isCloseTo(1, within(1e-5));
    double mean =
        Arrays.stream(places)
            .map(x -> width * Math.exp(cut.logDensity(x)) * (x - from) / (to - from))
            .sum();
    RandomStream random = new RandomStream(1);
    double[] draws = DoubleStream.generate(() -> cut.draw(random)).limit(2000).toArray();
    assertThat(Arrays.stream(draws).map(cut::logDensity)).allMatch(Double::isFinite);
    Programs.assertMean(Arrays.stream(draws).map(x -> (x - from) / (to - from)), mean);
    assertThat(cut.logDensity(low.equals("-inf") ? to + 1 : Double.parseDouble(low) - 1))
        .isNegative()
        .isInfinite();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      truncated(normal(0, 1), 2, 1)      | at least 0
      truncated(uniform(0, 1), 2, 3)     | has no chance
      truncated(poisson(1), 0.2, 0.8)    | has no chance
      truncated(normal(0, 1), 1, 1)      | has no chance
      truncated(normal(0, 0), 0, 1)      | a spread above 0
      truncated(bernoulli(0.5), 0, 1)    | a distribution over numbers
      cholesky([[1, 2], [2, 1]])         | positive definite
      matExp([[-1e14, 2e14], [1e14, 1]]) | cannot be trusted
      """)
  void whatHasNoAnswerIsRefused(String text, String words) {
    assertThatThrownBy(() -> value(text)).isInstanceOf(Problem.class).hasMessageContaining(words);
  }
}
