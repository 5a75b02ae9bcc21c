package org.lockstep.language.distribution;

import org.apache.commons.numbers.gamma.LogGamma;

/**
 * Log masses whose plain formulas subtract huge and nearly equal terms. Here the terms cancel on
 * paper instead, by Loader's saddle point expansion. Counts need not be whole.
 */
final class SaddlePoint {
  /** Above a parameter of this size, a plain formula has lost half of its digits. */
  static final double HUGE = 1e7;

  private SaddlePoint() {}

  static double logPoisson(double count, double mean) {
    if (count == 0 || mean == Double.POSITIVE_INFINITY) {
      return -mean;
    }
    return -stirlingError(count)
        - deviance(count, mean)
        - Math.log(count) / 2
        - Continuous.LOG_ROOT_TWO_PI;
  }

  static double logBinomial(double successes, double failures, double p) {
    if (successes == 0 || failures == 0) {
      return ParameterCheck.times(successes, Math.log(p))
          + ParameterCheck.times(failures, Math.log1p(-p));
    }
    return logMultinomial(new double[] {successes, failures}, new double[] {p, 1 - p});
  }

  /** Multinomial counts are independent Poisson counts, given their total. */
  static double logMultinomial(double[] counts, double[] shares) {
    double total = 0;
    for (double count : counts) {
      total += count;
    }
    ParameterCheck.notNegative("the sum of the distribution's parameters", total);
    double log = -logPoisson(total, total);
    for (int i = 0; i < counts.length; i++) {
      log += logPoisson(counts[i], total * shares[i]);
    }
    return log;
  }

  /** The log of n! over Stirling's approximation to it. */
  private static double stirlingError(double n) {
    if (n < 30) {
      return LogGamma.value(n + 1) - (n + 0.5) * Math.log(n) + n - Continuous.LOG_ROOT_TWO_PI;
    }
    double s = 1 / n / n;
    return (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s / 1680))) / n;
  }

  /** {@code count * log(count / mean) + mean - count}. */
  private static double deviance(double count, double mean) {
    double v = (count / 2 - mean / 2) / (count / 2 + mean / 2);
    if (!(Math.abs(v) < 0.1)) {
      return count * (Math.log(count) - Math.log(mean) - 1) + mean;
    }
    // log(count / mean) is 2 atanh(v), and nine more terms of its series reach full precision.
    double series = 0;
    for (int power = 19; power >= 3; power -= 2) {
      series = (series + 1.0 / power) * v * v;
    }
    return (count - mean) * v + count * (2 * v * series);
  }
}
