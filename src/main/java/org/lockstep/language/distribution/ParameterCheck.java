package org.lockstep.language.distribution;

import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;

/** Checks of parameters. Each is written so that NaN fails it. */
final class ParameterCheck {
  /** Above this, doubles no longer hold every whole number. */
  static final double MAX_COUNT = 0x1p53;

  private ParameterCheck() {}

  static void finite(String what, double x) {
    if (!Double.isFinite(x)) {
      throw refusal(what, "a finite number", x, true);
    }
  }

  static void positive(String what, double x) {
    require(x > 0 && x < Double.POSITIVE_INFINITY, what, "positive and finite", x);
  }

  static void notNegative(String what, double x) {
    if (!isFromZeroTo(Double.MAX_VALUE, x)) {
      require(x == 0, what, "finite and not negative", x);
    }
  }

  static void probability(String what, double x) {
    if (!isFromZeroTo(1, x)) {
      require(x == 0, what, "from 0 to 1", x);
    }
  }

  /**
   * False for -0. Most draws pass through here, and comparing bits is quicker than comparing
   * doubles.
   */
  private static boolean isFromZeroTo(double most, double x) {
    long bits = Double.doubleToRawLongBits(x);
    return bits >= 0 && bits <= Double.doubleToRawLongBits(most);
  }

  static void count(String what, double x) {
    if (!(isCount(x) && x <= MAX_COUNT)) {
      throw refusal(what, "a whole number from 0 to 2^53", x, !(x <= MAX_COUNT));
    }
  }

  static void whole(String what, double x) {
    if (!(x == Math.rint(x) && Math.abs(x) <= MAX_COUNT)) {
      throw refusal(what, "a whole number from -2^53 to 2^53", x, !(Math.abs(x) <= MAX_COUNT));
    }
  }

  static void notEmpty(String what, ListValue list) {
    if (list.size() == 0) {
      throw new ValueException(what + " must not be an empty list", list, false);
    }
  }

  /** Overflow and underflow give inf, NaN and 0. Any other bad value is the model's mistake. */
  static void require(boolean holds, String what, String rule, double x) {
    if (!holds) {
      throw refusal(what, rule, x, x == 0 || !(x < Double.POSITIVE_INFINITY));
    }
  }

  static ValueException refusal(String what, String rule, double x, boolean overflow) {
    return new ValueException(
        what + " must be " + rule + ", but is " + Value.Num.format(x), new Value.Num(x), overflow);
  }

  static boolean isCount(double x) {
    return x >= 0 && x < Double.POSITIVE_INFINITY && x == Math.rint(x);
  }

  /** The log density outside the support. NaN stays NaN, so that it is reported and not ignored. */
  static double outside(double x) {
    return Double.isNaN(x) ? x : Double.NEGATIVE_INFINITY;
  }

  /** A log density whose terms overflowed in both directions, which only happens far in a tail. */
  static double vanishing(double log) {
    return Double.isNaN(log) ? Double.NEGATIVE_INFINITY : log;
  }

  /** {@code a * log}, where a zero factor wins over an infinite logarithm. */
  static double times(double a, double log) {
    return a == 0 ? 0 : a * log;
  }
}
