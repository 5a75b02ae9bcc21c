package org.lockstep.language.distribution;

import org.jspecify.annotations.Nullable;

/** The part of a distribution over numbers that lies in a range, both ends included. */
final class Window {
  /** With this much chance, it is quickest to draw until a value falls inside. */
  private static final double WIDE = 0.1;

  /** A difference of two tails that is smaller, or a smaller share of them, has lost its digits. */
  private static final double TINY = 1e-290;

  private static final double NARROW = 1e-6;

  final Distribution.OfNumbers whole;
  final double low;
  final double high;
  final double logMass;
  private final Tails tails;

  /** Whether it lies above the median, where the upper tail is the exact one. */
  private final boolean isUpper;

  private final double outer;
  private final double mass;
  private final @Nullable FarTail far;

  Window(Distribution.OfNumbers whole, double from, double to) {
    this.whole = whole;
    if (whole instanceof Continuous continuous) {
      low = Math.max(from, continuous.lower());
      high = Math.min(to, continuous.upper());
    } else {
      low = Math.ceil(from);
      high = Math.floor(to);
    }
    double before = whole instanceof Continuous ? low : low - 1;
    tails = Tails.of(whole);
    double below = tails.below().applyAsDouble(before);
    isUpper = below > 0.5;
    outer = isUpper ? tails.above().applyAsDouble(high) : below;
    double inner =
        isUpper ? tails.above().applyAsDouble(before) : tails.below().applyAsDouble(high);
    mass = before < high ? inner - outer : 0;
    far =
        before < high && !(mass > TINY && mass > NARROW * inner)
            ? new FarTail(whole, low, high)
            : null;
    logMass = far == null ? Math.log(mass) : far.logMass;
  }

  double draw(RandomStream random) {
    if (far != null) {
      return far.draw(random);
    }
    while (mass >= WIDE) {
      double x = whole.draw(random);
      if (x >= low && x <= high) {
        return x;
      }
    }
    double chance = outer + mass * (1 - random.nextDouble());
    return Samplers.finite(tails.quantile(chance, isUpper, low, high));
  }
}
