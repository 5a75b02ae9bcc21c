package org.lockstep.language.distribution;

import java.util.stream.DoubleStream;

/**
 * A range whose chance is too small for the tails' formulas. There the density falls from one end
 * to the other, so it is summed from the higher end, in pieces over which it changes little.
 */
final class FarTail {
  private static final int MOST_PIECES = 1_000_000;
  private static final double NEGLIGIBLE = 1e-18;

  /** The five-point rule of Gauss and Legendre, on the range from -1 to 1. */
  private static final double[] NODES = {
    -0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664
  };

  private static final double[] WEIGHTS = {
    0.23692688505618908, 0.47862867049936647, 128.0 / 225, 0.47862867049936647, 0.23692688505618908
  };

  /** NaN if numbers are too coarse to follow the density. */
  final double logMass;

  private final Distribution.OfNumbers whole;

  /** The ends of the pieces. For counts, each piece is its first end alone. */
  private final double[] ends;

  private final double[] masses;

  FarTail(Distribution.OfNumbers whole, double low, double high) {
    this.whole = whole;
    boolean rises = logDensity(high) > logDensity(low);
    double x = rises ? high : low;
    double last = rises ? low : high;
    double top = logDensity(x);
    double width =
        (rises ? -1 : 1)
            * (whole instanceof Continuous ? Math.min(high - low, Math.abs(x) + 1) : 1);
    DoubleStream.Builder allEnds = DoubleStream.builder().add(x);
    DoubleStream.Builder allMasses = DoubleStream.builder();
    double total = 0;
    boolean done = top == Double.NEGATIVE_INFINITY;
    for (int piece = 0; !done && piece < MOST_PIECES && x + width != x; piece++) {
      double next = x + width;
      double mass;
      if (whole instanceof Continuous) {
        next = rises ? Math.max(next, last) : Math.min(next, last);
        if (!(logDensity(x) - logDensity(next) <= 1)) {
          width /= 2;
          continue;
        }
        mass = integral(x, next, top);
        width *= 2;
        done = next == last;
      } else {
        mass = Math.exp(logDensity(x) - top);
        done = x == last;
      }
      total += mass;
      done |= mass < NEGLIGIBLE * total && !(whole instanceof Discrete.Categorical);
      allEnds.add(next);
      allMasses.add(mass);
      x = next;
    }
    ends = allEnds.build().toArray();
    masses = allMasses.build().toArray();
    logMass = done ? top + Math.log(total) : Double.NaN;
  }

  private double logDensity(double x) {
    return Double.isInfinite(x) ? Double.NEGATIVE_INFINITY : whole.logDensity(x);
  }

  private double integral(double from, double to, double top) {
    double sum = 0;
    for (int i = 0; i < NODES.length; i++) {
      sum += WEIGHTS[i] * Math.exp(logDensity(from + (to - from) * (1 + NODES[i]) / 2) - top);
    }
    return sum * Math.abs(to - from) / 2;
  }

  double draw(RandomStream random) {
    int piece = random.pick(masses, 0, masses.length);
    double x = ends[piece];
    if (whole instanceof Continuous) {
      do {
        x = ends[piece] + (ends[piece + 1] - ends[piece]) * random.nextDouble();
      } while (logDensity(ends[piece]) - logDensity(x) > random.exponential());
    }
    return x;
  }
}
