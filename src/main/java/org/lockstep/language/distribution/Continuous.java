package org.lockstep.language.distribution;

import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;

/** The distributions with a density. */
public interface Continuous extends Distribution.OfNumbers {
  double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  /** Smaller draws may have passed through underflow before they were scaled. */
  double SMALLEST = 1e-250;

  /** The lower end of the support. */
  default double lower() {
    return 0;
  }

  /** The upper end of the support. */
  default double upper() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  default boolean isAtEdge(Value x) {
    return !isInterior(Values.number(x), lower(), upper());
  }

  /** Whether a number lies between two ends, and far enough from them to have a density. */
  static boolean isInterior(double x, double lower, double upper) {
    return Math.abs(x) < 1 / SMALLEST
        && (lower == Double.NEGATIVE_INFINITY || x - lower > margin(lower, upper - lower))
        && (upper == Double.POSITIVE_INFINITY || upper - x > margin(upper, upper - lower));
  }

  private static double margin(double end, double width) {
    return end == 0 ? SMALLEST : Math.min(1e-12 * Math.abs(end), 1e-4 * width);
  }

  record Normal(double mean, double sd) implements Continuous {
    public Normal {
      ParameterCheck.finite("normal's mean", mean);
      ParameterCheck.notNegative("normal's sd", sd);
    }

    @Override
    public double draw(RandomStream random) {
      return mean + sd * random.normal();
    }

    @Override
    public double logDensity(double x) {
      ParameterCheck.positive("the sd of a normal density", sd);
      double z = (x - mean) / sd;
      return -0.5 * z * z - Math.log(sd) - LOG_ROOT_TWO_PI;
    }

    @Override
    public double lower() {
      return Double.NEGATIVE_INFINITY;
    }
  }

  record Exponential(double rate) implements Continuous {
    public Exponential {
      ParameterCheck.notNegative("exponential's rate", rate);
    }

    @Override
    public double draw(RandomStream random) {
      return rate == 0 ? Double.POSITIVE_INFINITY : random.exponential() / rate;
    }

    @Override
    public double logDensity(double x) {
      return x >= 0 && rate > 0 ? Math.log(rate) - rate * x : ParameterCheck.outside(x);
    }
  }

  record Gamma(double shape, double scale) implements Continuous {
    public Gamma {
      ParameterCheck.positive("gamma's shape", shape);
      ParameterCheck.positive("gamma's scale", scale);
    }

    @Override
    public double draw(RandomStream random) {
      return Samplers.positive(Samplers.gamma(random, shape) * scale);
    }

    @Override
    public double logDensity(double x) {
      if (!(x >= 0 && x < Double.POSITIVE_INFINITY)) {
        return ParameterCheck.outside(x);
      }
      double y = x / scale;
      if (shape > SaddlePoint.HUGE && y >= Double.MIN_NORMAL) {
        return SaddlePoint.logPoisson(shape, y) + Math.log(shape) - Math.log(x);
      }
      // For a large shape the plain formula's terms cancel.
      if (shape > 1e4 && y >= Double.MIN_NORMAL && y < Double.POSITIVE_INFINITY) {
        return GammaDistribution.of(shape, scale).logDensity(x);
      }
      return ParameterCheck.vanishing(
          ParameterCheck.times(shape - 1, Math.log(x))
              - y
              - shape * Math.log(scale)
              - LogGamma.value(shape));
    }
  }

  record InverseGamma(double shape, double scale) implements Continuous {
    public InverseGamma {
      ParameterCheck.positive("inverseGamma's shape", shape);
      ParameterCheck.positive("inverseGamma's scale", scale);
    }

    @Override
    public double draw(RandomStream random) {
      return Samplers.positive(scale / Samplers.gamma(random, shape));
    }

    @Override
    public double logDensity(double x) {
      if (!(x > 0)) {
        return ParameterCheck.outside(x);
      } else if (shape > SaddlePoint.HUGE && scale / x >= Double.MIN_NORMAL) {
        return SaddlePoint.logPoisson(shape, scale / x) + Math.log(shape) - Math.log(x);
      }
      return ParameterCheck.vanishing(
          shape * Math.log(scale) - (shape + 1) * Math.log(x) - scale / x - LogGamma.value(shape));
    }
  }

  record Uniform(double lower, double upper) implements Continuous {
    public Uniform {
      ParameterCheck.finite("uniform's lower end", lower);
      ParameterCheck.notNegative("uniform's upper end minus its lower end", upper - lower);
    }

    @Override
    public double draw(RandomStream random) {
      return Math.min(upper, lower + (upper - lower) * random.nextDouble());
    }

    @Override
    public double logDensity(double x) {
      ParameterCheck.positive("the width of a uniform density", upper - lower);
      return x >= lower && x <= upper ? -Math.log(upper - lower) : ParameterCheck.outside(x);
    }
  }

  record Beta(double a, double b) implements Continuous {
    public Beta {
      ParameterCheck.positive("beta's a", a);
      ParameterCheck.positive("beta's b", b);
    }

    @Override
    public double draw(RandomStream random) {
      return Math.min(Samplers.positive(Samplers.beta(random, a, b)), Math.nextDown(1.0));
    }

    @Override
    public double logDensity(double x) {
      if (a + b > SaddlePoint.HUGE && x > 0 && x < 1) {
        return SaddlePoint.logBinomial(a, b, x)
            + Math.log(a)
            + Math.log(b)
            - Math.log(a + b)
            - Math.log(x)
            - Math.log1p(-x);
      }
      return x >= 0 && x <= 1
          ? ParameterCheck.times(a - 1, Math.log(x))
              + ParameterCheck.times(b - 1, Math.log1p(-x))
              - LogBeta.value(a, b)
          : ParameterCheck.outside(x);
    }

    @Override
    public double upper() {
      return 1;
    }
  }

  record Lognormal(double mu, double sigma) implements Continuous {
    public Lognormal {
      ParameterCheck.finite("lognormal's mu", mu);
      ParameterCheck.notNegative("lognormal's sigma", sigma);
    }

    @Override
    public double draw(RandomStream random) {
      return Samplers.positive(Math.exp(mu + sigma * random.normal()));
    }

    @Override
    public double logDensity(double x) {
      return x > 0
          ? new Normal(mu, sigma).logDensity(Math.log(x)) - Math.log(x)
          : ParameterCheck.outside(x);
    }
  }

  record StudentT(double df, double location, double scale) implements Continuous {
    public StudentT {
      ParameterCheck.positive("studentT's df", df);
      ParameterCheck.finite("studentT's loc", location);
      ParameterCheck.positive("studentT's scale", scale);
    }

    @Override
    public double draw(RandomStream random) {
      double spread = Math.exp((Math.log(df / 2) - Samplers.logGamma(random, df / 2)) / 2);
      return Samplers.finite(location + scale * random.normal() * Samplers.positive(spread));
    }

    @Override
    public double logDensity(double x) {
      double z = Math.abs(x - location) / scale;
      TDistribution standard = TDistribution.of(df);
      double ratio = z / Math.sqrt(df);
      // The library squares z, which would overflow, and takes a huge df for an infinite one.
      double log =
          z < 1e150 && ratio < 1e150 && df < 1e15
              ? standard.logDensity(z)
              : standard.logDensity(0)
                  - (df + 1)
                      * (ratio < 1e150
                          ? Math.log1p(ratio * ratio) / 2
                          : Math.log(z) - Math.log(df) / 2);
      return log - Math.log(scale);
    }

    @Override
    public double lower() {
      return Double.NEGATIVE_INFINITY;
    }
  }

  record Cauchy(double location, double scale) implements Continuous {
    public Cauchy {
      ParameterCheck.finite("cauchy's loc", location);
      ParameterCheck.positive("cauchy's scale", scale);
    }

    @Override
    public double draw(RandomStream random) {
      return Samplers.finite(location + scale * Math.tan(Math.PI * (random.nextDouble() - 0.5)));
    }

    @Override
    public double logDensity(double x) {
      return Math.log(scale) - Math.log(Math.PI) - 2 * Math.log(Math.hypot(x - location, scale));
    }

    @Override
    public double lower() {
      return Double.NEGATIVE_INFINITY;
    }
  }

  record Laplace(double location, double scale) implements Continuous {
    public Laplace {
      ParameterCheck.finite("laplace's loc", location);
      ParameterCheck.positive("laplace's scale", scale);
    }

    @Override
    public double draw(RandomStream random) {
      double distance = scale * random.exponential();
      return Samplers.finite(random.nextBoolean() ? location + distance : location - distance);
    }

    @Override
    public double logDensity(double x) {
      return -Math.abs(x - location) / scale - Math.log(scale) - Math.log(2);
    }

    @Override
    public double lower() {
      return Double.NEGATIVE_INFINITY;
    }
  }

  record Weibull(double shape, double scale) implements Continuous {
    public Weibull {
      ParameterCheck.positive("weibull's shape", shape);
      ParameterCheck.positive("weibull's scale", scale);
    }

    @Override
    public double draw(RandomStream random) {
      return Samplers.positive(scale * Math.pow(random.exponential(), 1 / shape));
    }

    @Override
    public double logDensity(double x) {
      if (!(x >= 0)) {
        return ParameterCheck.outside(x);
      }
      double log = Math.log(x) - Math.log(scale);
      return ParameterCheck.vanishing(
          Math.log(shape)
              - Math.log(scale)
              + ParameterCheck.times(shape - 1, log)
              - Math.exp(shape * log));
    }
  }

  record ChiSquared(double df) implements Continuous {
    public ChiSquared {
      ParameterCheck.positive("chiSquared's df", df);
    }

    @Override
    public double draw(RandomStream random) {
      return new Gamma(df / 2, 2).draw(random);
    }

    @Override
    public double logDensity(double x) {
      return new Gamma(df / 2, 2).logDensity(x);
    }
  }
}
