package org.lockstep.language.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.CauchyDistribution;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.DiscreteDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.GeometricDistribution;
import org.apache.commons.statistics.distribution.LaplaceDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.apache.commons.statistics.distribution.UniformDiscreteDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;

class DistributionTest {
  private static final int DRAWS = 40_000;

  /** Dvoretzky-Kiefer-Wolfowitz: a right sampler strays this far from its CDF once in a million. */
  private static final double BAND = Math.sqrt(Math.log(2e6) / (2 * DRAWS));

  private record Oracle(DoubleUnaryOperator cdf, DoubleUnaryOperator logDensity) {}

  private static Oracle of(ContinuousDistribution d) {
    return new Oracle(d::cumulativeProbability, d::logDensity);
  }

  private static Oracle of(DiscreteDistribution d) {
    return new Oracle(x -> d.cumulativeProbability((int) x), x -> d.logProbability((int) x));
  }

  private static Oracle oracle(Family family, double[] p) {
    return switch (family) {
      case NORMAL -> of(NormalDistribution.of(p[0], p[1]));
      case EXPONENTIAL -> of(ExponentialDistribution.of(1 / p[0]));
      case GAMMA -> of(GammaDistribution.of(p[0], p[1]));
      case INVERSE_GAMMA ->
          new Oracle(
              x -> GammaDistribution.of(p[0], 1).survivalProbability(p[1] / x),
              x ->
                  GammaDistribution.of(p[0], 1).logDensity(p[1] / x)
                      + Math.log(p[1])
                      - 2 * Math.log(x));
      case UNIFORM -> of(UniformContinuousDistribution.of(p[0], p[1]));
      case BETA -> of(BetaDistribution.of(p[0], p[1]));
      case LOGNORMAL -> of(LogNormalDistribution.of(p[0], p[1]));
      case STUDENT_T ->
          new Oracle(
              x -> TDistribution.of(p[0]).cumulativeProbability((x - p[1]) / p[2]),
              x ->
                  -(p[0] + 1) / 2 * Math.log1p(Math.pow((x - p[1]) / p[2], 2) / p[0])
                      - LogBeta.value(p[0] / 2, 0.5)
                      - Math.log(Math.sqrt(p[0]) * p[2]));
      case CAUCHY -> of(CauchyDistribution.of(p[0], p[1]));
      case LAPLACE -> of(LaplaceDistribution.of(p[0], p[1]));
      case WEIBULL -> of(WeibullDistribution.of(p[0], p[1]));
      case CHI_SQUARED -> of(ChiSquaredDistribution.of(p[0]));
      case DISCRETE_UNIFORM -> of(UniformDiscreteDistribution.of((int) p[0], (int) p[1]));
      case BINOMIAL -> of(BinomialDistribution.of((int) p[0], p[1]));
      case POISSON -> of(PoissonDistribution.of(p[0]));
      case GEOMETRIC -> of(GeometricDistribution.of(p[0]));
      case NEGATIVE_BINOMIAL -> of(PascalDistribution.of((int) p[0], p[1]));
      default -> throw new IllegalArgumentException();
    };
  }

  private static Value[] numbers(double... values) {
    return Arrays.stream(values).mapToObj(Value.Num::new).toArray(Value[]::new);
  }

  private static List<Value> draws(Distribution distribution) {
    RandomStream random = new RandomStream(0);
    return IntStream.range(0, DRAWS)
        .mapToObj(
            slot -> {
              random.reset(RandomStream.derive(1, slot));
              return distribution.sample(random);
            })
        .toList();
  }

  private static void assertFits(double[] draws, DoubleUnaryOperator cdf, DoubleConsumer alsoAt) {
    Arrays.sort(draws);
    for (int i = DRAWS / 40; i < DRAWS; i += DRAWS / 40) {
      double x = draws[i];
      // Draws beyond a double's range or precision are gathered at the edge of the support.
      if (Math.abs(x) < 1e150
          && (x == Math.rint(x) || (Math.abs(x) > 1e-300 && Math.abs(x - 1) > 1e-12))) {
        assertThat((double) Arrays.stream(draws).filter(d -> d <= x).count() / DRAWS)
            .isCloseTo(cdf.applyAsDouble(x), within(BAND));
        alsoAt.accept(x);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "NORMAL,1 2",
    "NORMAL,1e6 1e-6",
    "EXPONENTIAL,3",
    "EXPONENTIAL,1e-12",
    "GAMMA,2.5 3",
    "GAMMA,0.001 1",
    "GAMMA,1e8 1e-3",
    "INVERSE_GAMMA,1 0.2",
    "INVERSE_GAMMA,0.01 5",
    "UNIFORM,-3 1e9",
    "BETA,2 5",
    "BETA,0.01 0.01",
    "BETA,1e6 3",
    "LOGNORMAL,1 0.5",
    "LOGNORMAL,-50 40",
    "STUDENT_T,3 1 2",
    "STUDENT_T,0.05 0 1",
    "STUDENT_T,1e9 0 1",
    "CAUCHY,1 2",
    "LAPLACE,-1 3",
    "WEIBULL,0.5 2",
    "WEIBULL,30 0.1",
    "CHI_SQUARED,1",
    "CHI_SQUARED,40",
    "DISCRETE_UNIFORM,-2 3",
    "DISCRETE_UNIFORM,7 7",
    "BINOMIAL,10 0.3",
    "BINOMIAL,200 0.97",
    "BINOMIAL,1e8 0.4",
    "BINOMIAL,1e9 1e-9",
    "POISSON,0.01",
    "POISSON,30",
    "POISSON,1e8",
    "GEOMETRIC,0.3",
    "GEOMETRIC,1e-7",
    "NEGATIVE_BINOMIAL,3 0.4",
    "NEGATIVE_BINOMIAL,500 0.001"
  })
  void samplerAndDensityAgreeWithAnIndependentLibrary(Family family, String parameters) {
    double[] p = Arrays.stream(parameters.split(" ")).mapToDouble(Double::parseDouble).toArray();
    Distribution distribution = family.create(numbers(p));
    Oracle oracle = oracle(family, p);
    List<Value> draws = draws(distribution);
    assertThat(draws.stream().mapToDouble(distribution::logpdf).allMatch(Double::isFinite))
        .isTrue();
    assertFits(
        draws.stream().mapToDouble(Values::number).toArray(),
        oracle.cdf,
        x ->
            assertThat(distribution.logpdf(new Value.Num(x)))
                .isCloseTo(oracle.logDensity.applyAsDouble(x), within(1e-6)));
    assertThat(distribution.logpdf(new Value.Num(Double.NaN))).isNaN();
    assertThat(distribution.logpdf(new Value.Num(Double.NEGATIVE_INFINITY)))
        .isEqualTo(Double.NEGATIVE_INFINITY);
    p[0] = Double.NaN;
    assertThatThrownBy(() -> family.create(numbers(p))).isInstanceOf(ValueException.class);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001, 0.3, 1})
  void finiteChoicesMatchTheirMass(double p) {
    Map<Distribution, Value> cases =
        Map.of(
            Family.BERNOULLI.create(numbers(p)),
            Value.Bool.TRUE,
            Family.CATEGORICAL.create(ListValue.of(numbers(0, 7 - 7 * p, 7 * p, 0))),
            new Value.Num(2));
    cases.forEach(
        (distribution, outcome) -> {
          List<Value> draws = draws(distribution);
          assertThat(Math.exp(distribution.logpdf(outcome))).isCloseTo(p, within(1e-12));
          assertThat((double) Collections.frequency(draws, outcome) / DRAWS)
              .isCloseTo(p, within(5 * Math.sqrt(p * (1 - p) / DRAWS)));
          assertThat(draws.stream().mapToDouble(distribution::logpdf).allMatch(Double::isFinite))
              .isTrue();
        });
  }

  /**
   * The first share is beta(a, 3a), and the second's part of the rest is an independent beta(a,
   * 2a).
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.01, 1.5, 1e4})
  void dirichletBreaksIntoBetas(double a) {
    Distribution dirichlet = Family.DIRICHLET.create(ListValue.of(numbers(a, a, 2 * a)));
    List<Value> draws = draws(dirichlet);
    assertThat(draws.stream().mapToDouble(dirichlet::logpdf).allMatch(Double::isFinite)).isTrue();
    assertFits(
        draws.stream()
            .mapToDouble(draw -> Values.number(Values.list(draw).get(0)))
            .map(x -> Math.min(x, Math.nextDown(1.0)))
            .toArray(),
        BetaDistribution.of(a, 3 * a)::cumulativeProbability,
        x -> {});
    double exact =
        BetaDistribution.of(a, 3 * a).logDensity(0.2)
            + BetaDistribution.of(a, 2 * a).logDensity(0.3 / 0.8)
            - Math.log(0.8);
    assertThat(dirichlet.logpdf(ListValue.of(numbers(0.2, 0.3, 0.5))))
        .isCloseTo(exact, within(1e-6));
  }

  /** The values are from R's dt, dgamma and their kin. */
  @ParameterizedTest
  @CsvSource({
    "CAUCHY,1 2,-7,-4.67109041046556",
    "WEIBULL,1 2,0,-0.693147180559945",
    "CHI_SQUARED,2,0,-0.693147180559945",
    "STUDENT_T,3 1 2,-4,-3.9460585558959",
    "STUDENT_T,0.05 0 1,1e+06,-18.303724264888",
    "STUDENT_T,1 0 1,1e+200,-922.178767083468",
    "STUDENT_T,1e+09 0 1,3,-5.41893851770467",
    "STUDENT_T,1e+20 0 1,1e+10,-3.46573590279973e+19",
    "STUDENT_T,1e-300 0 1,1e+10,-714.494526008714",
    "GAMMA,1e+300 1,1e+300,-346.306702482312",
    "GAMMA,1e+15 1e-15,1,16.3504496642507",
    "INVERSE_GAMMA,1e+15 2e+15,2,15.6573024836907",
    "BETA,1e+15 1e+15,0.5,17.3901704350906",
    "BETA,2 1e+300,1e-300,689.775527898214",
    "BINOMIAL,1e+15 0.5,5e+14,-17.4951795501001",
    "BINOMIAL,1e+15 1e-15,2,-1.69314718055994",
    "POISSON,1e+15,1e+15,-18.18832673066",
    "POISSON,1e+300,3,-1e+300",
    "NEGATIVE_BINOMIAL,1e+15 0.5,1e+15,-18.53490032094",
  })
  void densityAgreesWithR(Family family, String parameters, double x, double expected) {
    double[] p = Arrays.stream(parameters.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(family.create(numbers(p)).logpdf(new Value.Num(x)))
        .isCloseTo(expected, within(1e-9 * Math.abs(expected)));
  }

  /** The value is from R's dbeta. */
  @Test
  void aDirichletOfTwoHugeAlphasIsABeta() {
    assertThat(
            Family.DIRICHLET
                .create(ListValue.of(numbers(1e15, 1e15)))
                .logpdf(ListValue.of(numbers(0.5, 0.5))))
        .isCloseTo(17.3901704350906, within(1e-9));
  }

  private static double[] projected(List<Value> draws, double... direction) {
    return draws.stream()
        .map(Values::numbers)
        .mapToDouble(x -> IntStream.range(0, x.length).mapToDouble(i -> x[i] * direction[i]).sum())
        .toArray();
  }

  /** The mass is from R's dmultinom. */
  @Test
  void sumsOfMultinomialCountsAreBinomial() {
    Distribution counts =
        Family.MULTINOMIAL.create(new Value.Num(10), ListValue.of(numbers(1, 0, 2, 4)));
    List<Value> draws = draws(counts);
    assertThat(projected(draws, 1, 9, 1, 1)).containsOnly(10);
    assertFits(projected(draws, 0, 0, 1, 0), of(BinomialDistribution.of(10, 2.0 / 7)).cdf, x -> {});
    assertFits(projected(draws, 0, 0, 1, 1), of(BinomialDistribution.of(10, 6.0 / 7)).cdf, x -> {});
    assertThat(counts.logpdf(ListValue.of(numbers(2, 0, 5, 3))))
        .isCloseTo(-4.00246832388826, within(1e-12));
    assertThat(counts.logpdf(ListValue.of(numbers(1, 1, 5, 3))))
        .isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(counts.logpdf(ListValue.of(numbers(2, 0, 5, 4))))
        .isEqualTo(Double.NEGATIVE_INFINITY);
  }

  /** The density is from R's solve and det. */
  @Test
  void projectionsOfAMultivariateNormalAreNormal() {
    Distribution normal =
        Family.MULTIVARIATE_NORMAL.create(
            ListValue.of(numbers(1, 2, 3)),
            ListValue.of(
                ListValue.of(numbers(2, 0.6, -0.3)),
                ListValue.of(numbers(0.6, 1, 0.2)),
                ListValue.of(numbers(-0.3, 0.2, 0.5))));
    List<Value> draws = draws(normal);
    assertFits(
        projected(draws, 0, 0, 1), of(NormalDistribution.of(3, Math.sqrt(0.5))).cdf, x -> {});
    assertFits(
        projected(draws, 1, -1, 1),
        of(NormalDistribution.of(2, Math.sqrt(3.5 - 1.2 - 0.6 - 0.4))).cdf,
        x -> {});
    assertThat(normal.logpdf(ListValue.of(numbers(0, 1, -1))))
        .isCloseTo(-24.6367041332135, within(1e-12));
  }
}
