package org.lockstep.distribution;

import static org.lockstep.value.Values.list;
import static org.lockstep.value.Values.number;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lockstep.value.Value;

/** The distributions that programs can name. */
@SuppressWarnings("ImmutableEnumChecker") // The factories are stateless.
public enum Family {
  NORMAL(
      "normal", 2, Continuous.Normal.class, a -> new Continuous.Normal(number(a[0]), number(a[1]))),
  EXPONENTIAL(
      "exponential",
      1,
      Continuous.Exponential.class,
      a -> new Continuous.Exponential(number(a[0]))),
  GAMMA("gamma", 2, Continuous.Gamma.class, a -> new Continuous.Gamma(number(a[0]), number(a[1]))),
  INVERSE_GAMMA(
      "inverseGamma",
      2,
      Continuous.InverseGamma.class,
      a -> new Continuous.InverseGamma(number(a[0]), number(a[1]))),
  UNIFORM(
      "uniform",
      2,
      Continuous.Uniform.class,
      a -> new Continuous.Uniform(number(a[0]), number(a[1]))),
  BETA("beta", 2, Continuous.Beta.class, a -> new Continuous.Beta(number(a[0]), number(a[1]))),
  LOGNORMAL(
      "lognormal",
      2,
      Continuous.Lognormal.class,
      a -> new Continuous.Lognormal(number(a[0]), number(a[1]))),
  STUDENT_T(
      "studentT",
      3,
      Continuous.StudentT.class,
      a -> new Continuous.StudentT(number(a[0]), number(a[1]), number(a[2]))),
  BERNOULLI("bernoulli", 1, Discrete.Bernoulli.class, a -> new Discrete.Bernoulli(number(a[0]))),
  BINOMIAL(
      "binomial",
      2,
      Discrete.Binomial.class,
      a -> new Discrete.Binomial(number(a[0]), number(a[1]))),
  POISSON("poisson", 1, Discrete.Poisson.class, a -> new Discrete.Poisson(number(a[0]))),
  GEOMETRIC("geometric", 1, Discrete.Geometric.class, a -> new Discrete.Geometric(number(a[0]))),
  NEGATIVE_BINOMIAL(
      "negativeBinomial",
      2,
      Discrete.NegativeBinomial.class,
      a -> new Discrete.NegativeBinomial(number(a[0]), number(a[1]))),
  CATEGORICAL("categorical", 1, null, a -> Discrete.Categorical.of(list(a[0]))),
  DIRICHLET("dirichlet", 1, null, a -> new Dirichlet(list(a[0])));

  private final String symbol;
  private final int arity;
  private final @Nullable Class<? extends Distribution> type;
  private final Function<Value[], Distribution> factory;

  Family(
      String symbol,
      int arity,
      @Nullable Class<? extends Distribution> type,
      Function<Value[], Distribution> factory) {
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

  /** The class whose constructor takes the parameters as doubles, or null if they are lists. */
  public @Nullable Class<? extends Distribution> type() {
    return type;
  }

  public Distribution create(Value... parameters) {
    return factory.apply(parameters);
  }
}
