package org.lockstep.language.distribution;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.CauchyDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LaplaceDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;

/**
 * The chance that a draw is at most a number, and that it is above it. Each is exact where it is
 * small.
 */
public record Tails(DoubleUnaryOperator below, DoubleUnaryOperator above) {
  public static Tails of(Distribution.OfNumbers distribution) {
    if (distribution instanceof Truncated cut) {
      return cut.tails();
    } else if (distribution instanceof Continuous.StudentT t) {
      TDistribution standard = TDistribution.of(t.df());
      return new Tails(
          x -> standard.cumulativeProbability((x - t.location()) / t.scale()),
          x -> standard.survivalProbability((x - t.location()) / t.scale()));
    } else if (distribution instanceof Continuous continuous) {
      ContinuousDistribution known = known(continuous);
      return continuous instanceof Continuous.InverseGamma
          ? new Tails(
              x -> x > 0 ? known.survivalProbability(1 / x) : 0,
              x -> x > 0 ? known.cumulativeProbability(1 / x) : 1)
          : new Tails(
              x -> Double.isInfinite(x) ? (x > 0 ? 1 : 0) : known.cumulativeProbability(x),
              x -> Double.isInfinite(x) ? (x > 0 ? 0 : 1) : known.survivalProbability(x));
    }
    return ofCounts(distribution);
  }

  /** For an inverse gamma, that of its reciprocal. */
  private static ContinuousDistribution known(Continuous d) {
    try {
      if (d instanceof Continuous.Normal n) {
        return NormalDistribution.of(n.mean(), n.sd());
      } else if (d instanceof Continuous.Exponential e) {
        ParameterCheck.positive("the rate of an exponential density", e.rate());
        return ExponentialDistribution.of(1 / e.rate());
      } else if (d instanceof Continuous.Gamma g) {
        return GammaDistribution.of(g.shape(), g.scale());
      } else if (d instanceof Continuous.InverseGamma g) {
        return GammaDistribution.of(g.shape(), 1 / g.scale());
      } else if (d instanceof Continuous.Uniform u) {
        return UniformContinuousDistribution.of(u.lower(), u.upper());
      } else if (d instanceof Continuous.Beta b) {
        return BetaDistribution.of(b.a(), b.b());
      } else if (d instanceof Continuous.Lognormal l) {
        return LogNormalDistribution.of(l.mu(), l.sigma());
      } else if (d instanceof Continuous.Cauchy c) {
        return CauchyDistribution.of(c.location(), c.scale());
      } else if (d instanceof Continuous.Laplace l) {
        return LaplaceDistribution.of(l.location(), l.scale());
      } else if (d instanceof Continuous.Weibull w) {
        return WeibullDistribution.of(w.shape(), w.scale());
      }
      return GammaDistribution.of(((Continuous.ChiSquared) d).df() / 2, 2);
    } catch (IllegalArgumentException pointMass) {
      throw new ValueException("the distribution must have a spread above 0", d, true);
    }
  }

  private static Tails ofCounts(Distribution.OfNumbers d) {
    double none = Double.POSITIVE_INFINITY;
    if (d instanceof Discrete.Poisson p) {
      return between(
          0,
          none,
          k -> RegularizedGamma.Q.value(k + 1, p.rate()),
          k -> RegularizedGamma.P.value(k + 1, p.rate()));
    } else if (d instanceof Discrete.Binomial b) {
      return between(
          0,
          b.n(),
          k -> RegularizedBeta.complement(b.p(), k + 1, b.n() - k),
          k -> RegularizedBeta.value(b.p(), k + 1, b.n() - k));
    } else if (d instanceof Discrete.NegativeBinomial b) {
      return between(
          0,
          none,
          k -> RegularizedBeta.value(b.p(), b.r(), k + 1),
          k -> RegularizedBeta.complement(b.p(), b.r(), k + 1));
    } else if (d instanceof Discrete.Geometric g) {
      return ofCounts(new Discrete.NegativeBinomial(1, g.p()));
    } else if (d instanceof Discrete.DiscreteUniform u) {
      double count = u.b() - u.a() + 1;
      return between(u.a(), u.b(), k -> (k - u.a() + 1) / count, k -> (u.b() - k) / count);
    }
    Discrete.Categorical c = (Discrete.Categorical) d;
    double[] weights = Values.numbers(c.weights());
    return between(
        0,
        weights.length - 1,
        k -> Arrays.stream(weights, 0, (int) k + 1).sum() / c.total(),
        k -> Arrays.stream(weights, (int) k + 1, weights.length).sum() / c.total());
  }

  /**
   * The two functions are only asked about whole numbers from {@code least} to below {@code most}.
   */
  private static Tails between(
      double least, double most, DoubleUnaryOperator below, DoubleUnaryOperator above) {
    double last = Math.min(most, ParameterCheck.MAX_COUNT);
    return new Tails(
        x -> x < least ? 0 : x >= last ? 1 : below.applyAsDouble(Math.floor(x)),
        x -> x < least ? 1 : x >= last ? 0 : above.applyAsDouble(Math.floor(x)));
  }

  public double median() {
    return quantile(0.5, false, -Double.MAX_VALUE, Double.MAX_VALUE);
  }

  /** The value with so much chance below it, or if {@code upper}, above it. */
  public double quantile(double chance, boolean upper, double low, double high) {
    return least(
        low, high, x -> upper ? above.applyAsDouble(x) < chance : below.applyAsDouble(x) >= chance);
  }

  /**
   * The least number of a range from which a test holds. Halving the range of bits takes 64 steps.
   */
  private static double least(double low, double high, DoublePredicate holds) {
    long from = ordered(Double.doubleToLongBits(low));
    long to = ordered(Double.doubleToLongBits(high));
    while (from < to) {
      long middle = (from >> 1) + (to >> 1) + (from & to & 1);
      if (holds.test(Double.longBitsToDouble(ordered(middle)))) {
        to = middle;
      } else {
        from = middle + 1;
      }
    }
    return Double.longBitsToDouble(ordered(from)) + 0.0;
  }

  /** Turns a number's bits into a long that sorts as the number does, and back. */
  private static long ordered(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }
}
