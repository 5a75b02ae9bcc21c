package org.lockstep.inference.metropolis;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.language.distribution.Dirichlet;
import org.lockstep.language.distribution.Distribution;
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
   * A distribution as a standard one that is shifted and stretched.
   *
   * @param shape the parameter that is neither, or 0
   */
  private record Placement(double shape, double location, double scale) {
    static @Nullable Placement of(Distribution distribution) {
      if (distribution instanceof Continuous.Normal d) {
        return new Placement(0, d.mean(), d.sd());
      } else if (distribution instanceof Continuous.Exponential d) {
        return new Placement(0, 0, 1 / d.rate());
      } else if (distribution instanceof Continuous.Uniform d) {
        return new Placement(0, d.lower(), d.upper() - d.lower());
      } else if (distribution instanceof Continuous.Lognormal d) {
        return new Placement(0, d.mu(), d.sigma());
      } else if (distribution instanceof Continuous.Gamma d) {
        return new Placement(d.shape(), 0, d.scale());
      } else if (distribution instanceof Continuous.StudentT d) {
        return new Placement(d.df(), d.location(), d.scale());
      } else if (distribution instanceof Continuous.Cauchy d) {
        return new Placement(0, d.location(), d.scale());
      } else if (distribution instanceof Continuous.Laplace d) {
        return new Placement(0, d.location(), d.scale());
      }
      return null;
    }
  }

  /**
   * The log density of a value, or {@code -inf} if it has none that can be compared with another.
   * That is so outside the support, for a point mass such as {@code normal(0, 0)}, and at the ends
   * of the range of numbers, where all the draws beyond them are put.
   */
  static double logDensity(Distribution distribution, Value value) {
    try {
      double log = isAtEdge(distribution, value) ? Double.NaN : distribution.logpdf(value);
      return Double.isFinite(log) ? log : Double.NEGATIVE_INFINITY;
    } catch (ValueException pointMassOrOtherLength) {
      return Double.NEGATIVE_INFINITY;
    }
  }

  private static boolean isAtEdge(Distribution distribution, Value value) {
    if (distribution instanceof Continuous continuous) {
      double x = Values.number(value);
      return Math.abs(x) >= Double.MAX_VALUE
          || (continuous.lower() == 0 && x < Double.MIN_NORMAL)
          || (continuous instanceof Continuous.Beta && x >= Math.nextDown(1.0));
    }
    return distribution instanceof Dirichlet
        && Arrays.stream(Values.numbers(value)).anyMatch(share -> share < Double.MIN_NORMAL);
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
    Placement old = from.getClass() == to.getClass() ? Placement.of(from) : null;
    Placement now = Placement.of(to);
    if (old == null || now == null || old.shape != now.shape) {
      return null;
    }
    boolean logs = from instanceof Continuous.Lognormal;
    double x = logs ? Math.log(Values.number(value)) : Values.number(value);
    double moved = now.location + (x - old.location) / old.scale * now.scale;
    return new Value.Num(logs ? Math.exp(moved) : moved);
  }
}
