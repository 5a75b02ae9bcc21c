package org.lockstep.inference.metropolis;

import org.jspecify.annotations.Nullable;
import org.lockstep.inference.prior.Placement;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.MultivariateNormal;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;

/**
 * What becomes of an old draw whose distribution has changed. Each rule reads the same in both
 * directions.
 */
final class DrawReuse {
  private DrawReuse() {}

  /**
   * The log density of a value, or {@code -inf} if it has none that can be compared with another.
   * That is so outside the support, for a point mass such as {@code normal(0, 0)}, and at the ends
   * of the range of numbers, where all the draws beyond them are put.
   */
  static double logDensity(Distribution distribution, Value value) {
    try {
      double log = distribution.isAtEdge(value) ? Double.NaN : distribution.logpdf(value);
      return Double.isFinite(log) ? log : Double.NEGATIVE_INFINITY;
    } catch (ValueException pointMassOrOtherLength) {
      return Double.NEGATIVE_INFINITY;
    }
  }

  /** Whether densities of the two can be divided. A probability and a density cannot. */
  static boolean areComparable(Distribution a, Distribution b) {
    return a.getClass() == b.getClass()
        || (a instanceof Distribution.OfNumbers
            && b instanceof Distribution.OfNumbers
            && (a instanceof Continuous) == (b instanceof Continuous));
  }

  /**
   * The value at the same quantile of {@code to}, or null unless the two differ only in location
   * and scale.
   */
  static @Nullable Value carry(Distribution from, Value value, Distribution to) {
    if (from instanceof MultivariateNormal before && to instanceof MultivariateNormal after) {
      return before.dimension() == after.dimension()
          ? after.fromStandard(before.toStandard(value))
          : null;
    }
    Placement old = from.getClass() == to.getClass() ? Placement.of(from) : null;
    Placement now = Placement.of(to);
    if (old == null || now == null || old.shape() != now.shape()) {
      return null;
    }
    boolean logs = from instanceof Continuous.Lognormal;
    double x = logs ? Math.log(Values.number(value)) : Values.number(value);
    double moved = now.location() + (x - old.location()) / old.scale() * now.scale();
    return new Value.Num(logs ? Math.exp(moved) : moved);
  }
}
