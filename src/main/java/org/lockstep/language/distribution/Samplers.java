package org.lockstep.language.distribution;

/**
 * Samplers whose parameters may change with every draw, so they need no set-up and no allocation,
 * and stay exact where counts pass the range of an int.
 */
final class Samplers {
  /** Up to this size, counting events one by one is quicker than splitting. */
  private static final int SMALL = 24;

  private Samplers() {}

  /** The log of a gamma(shape, 1) draw, which for small shapes is too close to 0 for a double. */
  static double logGamma(RandomStream random, double shape) {
    return shape >= 1
        ? Math.log(gamma(random, shape))
        : Math.log(gamma(random, shape + 1)) - random.exponential() / shape;
  }

  /** Marsaglia and Tsang (2000). */
  static double gamma(RandomStream random, double shape) {
    if (shape < 1) {
      return Math.exp(logGamma(random, shape));
    }
    double d = shape - 1.0 / 3;
    double c = 1 / Math.sqrt(9 * d);
    while (true) {
      double x = random.normal();
      double root = 1 + c * x;
      double v = root * root * root;
      double u = random.nextDouble();
      if (v > 0
          && (u < 1 - 0.0331 * x * x * x * x
              || Math.log(u) < x * x / 2 + d * (1 - v + Math.log(v)))) {
        return d * v;
      }
    }
  }

  static double beta(RandomStream random, double a, double b) {
    double logOdds = logGamma(random, a) - logGamma(random, b);
    double smaller = Math.exp(-Math.abs(logOdds));
    return logOdds < 0 ? smaller / (1 + smaller) : 1 - smaller / (1 + smaller);
  }

  /** Splits at the median of the trials' uniforms (Knuth, TAOCP 3.4.1). */
  static double binomial(RandomStream random, double trials, double probability) {
    double successes = 0;
    double n = trials;
    double p = probability;
    while (n > SMALL && p > 0 && p < 1) {
      double rank = Math.floor(n / 2) + 1;
      double median = beta(random, rank, n + 1 - rank);
      if (median >= p) {
        n = rank - 1;
        p /= median;
      } else {
        successes += rank;
        n -= rank;
        p = (p - median) / (1 - median);
      }
    }
    if (p <= 0 || p >= 1) {
      return p <= 0 ? successes : successes + n;
    }
    for (int i = 0; i < n; i++) {
      successes += random.nextDouble() < p ? 1 : 0;
    }
    return successes;
  }

  /** Jumps over most arrivals of a Poisson process with one gamma draw (Knuth, TAOCP 3.4.1). */
  static double poisson(RandomStream random, double rate) {
    if (!(rate <= ParameterCheck.MAX_COUNT)) {
      throw ParameterCheck.refusal("the mean of a count", "at most 2^53", rate, true);
    }
    double count = 0;
    double time = rate;
    while (time > SMALL) {
      double arrivals = Math.floor(time * 7 / 8);
      double elapsed = gamma(random, arrivals);
      if (elapsed >= time) {
        return count + binomial(random, arrivals - 1, time / elapsed);
      }
      count += arrivals;
      time -= elapsed;
    }
    for (double t = random.exponential(); t < time; t += random.exponential()) {
      count++;
    }
    return count;
  }

  /** Keeps a draw that rounded to 0 or infinity inside the support, where its density is finite. */
  static double positive(double x) {
    return x <= 0 ? Double.MIN_VALUE : x > Double.MAX_VALUE ? Double.MAX_VALUE : x;
  }

  /** Keeps a draw that overflowed finite. */
  static double finite(double x) {
    return Math.max(-Double.MAX_VALUE, Math.min(x, Double.MAX_VALUE));
  }
}
