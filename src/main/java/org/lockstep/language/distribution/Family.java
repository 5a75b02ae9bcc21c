package org.lockstep.language.distribution;

import static org.lockstep.language.value.Values.list;
import static org.lockstep.language.value.Values.number;

import java.util.OptionalInt;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Work;

/** The distributions that programs can name. */
@SuppressWarnings("ImmutableEnumChecker") // The factories are stateless.
public enum Family {
  NORMAL(
      "normal",
      2,
      Continuous.Normal.class,
      (w, a) -> new Continuous.Normal(number(a[0]), number(a[1]))),
  EXPONENTIAL(
      "exponential",
      1,
      Continuous.Exponential.class,
      (w, a) -> new Continuous.Exponential(number(a[0]))),
  GAMMA(
      "gamma",
      2,
      Continuous.Gamma.class,
      (w, a) -> new Continuous.Gamma(number(a[0]), number(a[1]))),
  INVERSE_GAMMA(
      "inverseGamma",
      2,
      Continuous.InverseGamma.class,
      (w, a) -> new Continuous.InverseGamma(number(a[0]), number(a[1]))),
  UNIFORM(
      "uniform",
      2,
      Continuous.Uniform.class,
      (w, a) -> new Continuous.Uniform(number(a[0]), number(a[1]))),
  BETA("beta", 2, Continuous.Beta.class, (w, a) -> new Continuous.Beta(number(a[0]), number(a[1]))),
  LOGNORMAL(
      "lognormal",
      2,
      Continuous.Lognormal.class,
      (w, a) -> new Continuous.Lognormal(number(a[0]), number(a[1]))),
  STUDENT_T(
      "studentT",
      3,
      Continuous.StudentT.class,
      (w, a) -> new Continuous.StudentT(number(a[0]), number(a[1]), number(a[2]))),
  CAUCHY(
      "cauchy",
      2,
      Continuous.Cauchy.class,
      (w, a) -> new Continuous.Cauchy(number(a[0]), number(a[1]))),
  LAPLACE(
      "laplace",
      2,
      Continuous.Laplace.class,
      (w, a) -> new Continuous.Laplace(number(a[0]), number(a[1]))),
  WEIBULL(
      "weibull",
      2,
      Continuous.Weibull.class,
      (w, a) -> new Continuous.Weibull(number(a[0]), number(a[1]))),
  CHI_SQUARED(
      "chiSquared",
      1,
      Continuous.ChiSquared.class,
      (w, a) -> new Continuous.ChiSquared(number(a[0]))),
  DISCRETE_UNIFORM(
      "discreteUniform",
      2,
      Discrete.DiscreteUniform.class,
      (w, a) -> new Discrete.DiscreteUniform(number(a[0]), number(a[1]))),
  BERNOULLI(
      "bernoulli", 1, Discrete.Bernoulli.class, (w, a) -> new Discrete.Bernoulli(number(a[0]))),
  BINOMIAL(
      "binomial",
      2,
      Discrete.Binomial.class,
      (w, a) -> new Discrete.Binomial(number(a[0]), number(a[1]))),
  POISSON("poisson", 1, Discrete.Poisson.class, (w, a) -> new Discrete.Poisson(number(a[0]))),
  GEOMETRIC(
      "geometric", 1, Discrete.Geometric.class, (w, a) -> new Discrete.Geometric(number(a[0]))),
  NEGATIVE_BINOMIAL(
      "negativeBinomial",
      2,
      Discrete.NegativeBinomial.class,
      (w, a) -> new Discrete.NegativeBinomial(number(a[0]), number(a[1]))),
  TRUNCATED("truncated", 3, null, (w, a) -> Truncated.of(a[0], number(a[1]), number(a[2]))),
  CATEGORICAL("categorical", 1, null, (w, a) -> Discrete.Categorical.of(list(a[0]))),
  DIRICHLET("dirichlet", 1, null, (w, a) -> new Dirichlet(list(a[0]))),
  MULTINOMIAL("multinomial", 2, null, (w, a) -> new Multinomial(w, a[0], a[1])),
  MULTIVARIATE_NORMAL(
      "multivariateNormal", 2, null, (w, a) -> new MultivariateNormal(w, a[0], a[1]));

  private final String symbol;
  private final int arity;
  private final @Nullable Class<? extends Distribution> type;
  private final BiFunction<Work, Value[], Distribution> factory;

  Family(
      String symbol,
      int arity,
      @Nullable Class<? extends Distribution> type,
      BiFunction<Work, Value[], Distribution> factory) {
    this.symbol = symbol;
    this.arity = arity;
    this.type = type;
    this.factory = factory;
  }

  public String symbol() {
    return symbol;
  }

  public int arity() {
    return arity;
  }

  /**
   * The class whose constructor takes the parameters as doubles, or null if they are not all
   * numbers.
   */
  public @Nullable Class<? extends Distribution> type() {
    return type;
  }

  /** If it draws lists, the index of the parameter that is as long as they are. */
  public OptionalInt dimension() {
    return switch (this) {
      case DIRICHLET, MULTIVARIATE_NORMAL -> OptionalInt.of(0);
      case MULTINOMIAL -> OptionalInt.of(1);
      default -> OptionalInt.empty();
    };
  }

  public Distribution create(Value... parameters) {
    return create(Work.FREE, parameters);
  }

  public Distribution create(Work work, Value[] parameters) {
    return factory.apply(work, parameters);
  }
}
