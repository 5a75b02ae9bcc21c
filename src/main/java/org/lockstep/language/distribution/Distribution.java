package org.lockstep.language.distribution;

import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.language.value.Work;

/** A probability distribution. Its constructor refuses bad parameters with a ValueException. */
public interface Distribution extends Value.Dist {
  Value sample(RandomStream random);

  /** The log density or mass: {@code -inf} outside the support, an error for the wrong type. */
  double logpdf(Value x);

  /**
   * Whether a value lies where draws are clamped or coarsely rounded. Such a value stands for all
   * those beyond it, so it is a point mass and has no density.
   */
  default boolean isAtEdge(Value x) {
    return false;
  }

  static Distribution from(Value value) {
    if (value instanceof Distribution distribution) {
      return distribution;
    }
    throw Values.expected("a distribution", value);
  }

  /** As {@link #from(Value)}, counting the work of one draw or density. */
  static Distribution from(Work work, Value value) {
    if (value instanceof Multivariate multivariate) {
      work.count(multivariate.work());
    }
    return from(value);
  }

  /** A distribution over numbers, usable without boxing. */
  interface OfNumbers extends Distribution {
    double draw(RandomStream random);

    double logDensity(double x);

    @Override
    default Value sample(RandomStream random) {
      return new Value.Num(draw(random));
    }

    @Override
    default double logpdf(Value x) {
      return logDensity(Values.number(x));
    }
  }
}
