package org.lockstep.distribution;

import org.lockstep.value.Value;
import org.lockstep.value.ValueException;

/** Checks of parameters. Each is written so that NaN fails it. */
final class Check {
  /** Above this, doubles no longer hold every whole number. */
  static final double MAX_COUNT = 0x1p53;

  private Check() {}

  static void finite(String what, double x) {
    require(Double.isFinite(x), what, "a finite number", x);
  }

  static void positive(String what, double x) {
    require(x > 0 && x < Double.POSITIVE_INFINITY, what, "positive and finite", x);
  }

  static void notNegative(String what, double x) {
    require(x >= 0 && x < Double.POSITIVE_INFINITY, what, "finite and not negative", x);
  }

  static void probability(String what, double x) {
    require(x >= 0 && x <= 1, what, "from 0 to 1", x);
  }

  static void require(boolean holds, String what, String rule, double x) {
    if (!holds) {
      throw refusal(what, rule, x);
    }
  }

  private static ValueException refusal(String what, String rule, double x) {
    return new ValueException(what + " must be " + rule + ", but is " + Value.Num.format(x));
  }

  static boolean isCount(double x) {
    return x >= 0 && x < Double.POSITIVE_INFINITY && x == Math.rint(x);
  }

  /** The log density outside the support. NaN stays NaN, so that it is reported and not ignored. */
  static double outside(double x) {
    return Double.isNaN(x) ? x : Double.NEGATIVE_INFINITY;
  }

  /** {@code a * log}, where a zero factor wins over an infinite logarithm. */
  static double times(double a, double log) {
    return a == 0 ? 0 : a * log;
  }
}
