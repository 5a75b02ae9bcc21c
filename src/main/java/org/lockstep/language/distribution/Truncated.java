package org.lockstep.language.distribution;

import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;

/** A distribution over numbers, given that its draw lies in a range. Both ends are included. */
class Truncated implements Distribution.OfNumbers {
  final Window window;

  private Truncated(Window window) {
    this.window = window;
  }

  static Truncated of(Value distribution, double low, double high) {
    if (!(distribution instanceof Distribution.OfNumbers whole)) {
      throw Values.expected("a distribution over numbers to truncate", distribution);
    } else if (!(low <= high)) {
      throw ParameterCheck.refusal(
          "truncated's high end minus its low end",
          "at least 0",
          high - low,
          Double.isNaN(high - low));
    }
    Window window =
        whole instanceof Truncated cut
            ? new Window(
                cut.window.whole, Math.max(low, cut.window.low), Math.min(high, cut.window.high))
            : new Window(whole, low, high);
    if (!Double.isFinite(window.logMass)) {
      throw new ValueException(
          Values.show(whole)
              + " has no chance that a number can hold from "
              + Value.Num.format(low)
              + " to "
              + Value.Num.format(high),
          distribution,
          Double.isNaN(window.logMass));
    }
    return whole instanceof Continuous ? new WithDensity(window) : new Truncated(window);
  }

  private static final class WithDensity extends Truncated implements Continuous {
    WithDensity(Window window) {
      super(window);
    }

    @Override
    public double lower() {
      return window.low;
    }

    @Override
    public double upper() {
      return window.high;
    }
  }

  @Override
  public double draw(RandomStream random) {
    return window.draw(random);
  }

  @Override
  public double logDensity(double x) {
    return x >= window.low && x <= window.high
        ? window.whole.logDensity(x) - window.logMass
        : ParameterCheck.outside(x);
  }

  Tails tails() {
    return new Tails(
        x -> share(window.low, Math.min(x, window.high)),
        x -> share(Math.max(Math.nextUp(x), window.low), window.high));
  }

  private double share(double from, double to) {
    double log = new Window(window.whole, from, to).logMass;
    return Double.isNaN(log) ? 0 : Math.exp(log - window.logMass);
  }

  @Override
  public final boolean equals(Object other) {
    return other instanceof Truncated that
        && window.low == that.window.low
        && window.high == that.window.high
        && window.whole.equals(that.window.whole);
  }

  @Override
  public final int hashCode() {
    return window.whole.hashCode();
  }

  @Override
  public final String toString() {
    return "truncated("
        + Values.show(window.whole)
        + ", "
        + Value.Num.format(window.low)
        + ", "
        + Value.Num.format(window.high)
        + ")";
  }
}
