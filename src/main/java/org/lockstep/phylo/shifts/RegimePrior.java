package org.lockstep.phylo.shifts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.pruning.SolverArguments;

/** The prior of one parameter of a redrawn regime, as many small masses at increasing points. */
final class RegimePrior {
  /** The log that stands for a rate of zero. */
  static final double LOG_ZERO = -300;

  private static final double STEP = 0.004;
  private static final int STEPS = 3000;

  final double[] points;
  final double[] masses;

  private RegimePrior(double[] points, double[] masses) {
    this.points = points;
    this.masses = masses;
  }

  /** Of a number, or of any distribution with a density. */
  static RegimePrior of(String name, Value value) {
    if (value instanceof Value.Num) {
      return at(SolverArguments.finite(name, value));
    }
    if (!(value instanceof Continuous distribution)) {
      throw Values.expected("a number or a continuous distribution for " + name, value);
    }
    // These draws only place the points, and are always the same.
    RandomStream random = new RandomStream(1);
    double[] draws =
        DoubleStream.generate(() -> distribution.draw(random)).limit(101).sorted().toArray();
    return draws[0] == draws[100]
        ? at(SolverArguments.finite(name, new Value.Num(draws[0])))
        : tabulate(distribution, draws);
  }

  private static RegimePrior at(double point) {
    return new RegimePrior(new double[] {point}, new double[] {1});
  }

  /**
   * The trapezoid rule on a line that the support is stretched to, so that a density may jump or be
   * infinite at its ends. Points thin out toward the tails, which can then be heavy.
   */
  private static RegimePrior tabulate(Continuous distribution, double[] draws) {
    Line line = new Line(distribution.lower(), distribution.upper());
    double centre = line.position(draws[50]);
    double scale = (line.position(draws[75]) - line.position(draws[25])) / 1.35;
    if (line.isStretched() && !(scale < 1.5)) {
      // A vague prior's median can be far from any rate that matters.
      scale = 1.5;
      centre = Math.max(-5, Math.min(centre, 5));
    }
    List<double[]> found = new ArrayList<>();
    for (int i = -STEPS; i <= STEPS; i++) {
      double position = centre + scale * Math.sinh(i * STEP);
      double point = line.point(position);
      double width = line.slope(position) * scale * Math.cosh(i * STEP) * STEP;
      if (point > line.lower() && point < line.upper()) {
        double mass = Math.exp(distribution.logDensity(point) + Math.log(width));
        if (mass > 1e-30 && Double.isFinite(mass)) {
          found.add(new double[] {point, mass});
        }
      }
    }
    if (found.isEmpty()) {
      return at(draws[50]);
    }
    double[] masses = found.stream().mapToDouble(pair -> pair[1]).toArray();
    // What is missing lies closer to an end of the support than a double can.
    double missing = 1 - Arrays.stream(masses).sum();
    if (missing > 1e-6) {
      double share = masses[0] / (masses[0] + masses[masses.length - 1]);
      masses[0] += share * missing;
      masses[masses.length - 1] += (1 - share) * missing;
    }
    return new RegimePrior(found.stream().mapToDouble(pair -> pair[0]).toArray(), masses);
  }

  /** Maps a support to the whole line: by a logit, a log, or not at all. */
  private record Line(double lower, double upper) {
    boolean isStretched() {
      return Double.isFinite(lower);
    }

    double position(double point) {
      if (!isStretched()) {
        return point;
      }
      return Math.log(point - lower) - (Double.isFinite(upper) ? Math.log(upper - point) : 0);
    }

    double point(double position) {
      if (!isStretched()) {
        return position;
      }
      return lower
          + (Double.isFinite(upper)
              ? (upper - lower) / (1 + Math.exp(-position))
              : Math.exp(position));
    }

    double slope(double position) {
      if (!isStretched()) {
        return 1;
      }
      return Double.isFinite(upper)
          ? (upper - lower) / (2 + 2 * Math.cosh(position))
          : Math.exp(position);
    }
  }

  /** The prior of the log, for a parameter that cannot be negative. */
  RegimePrior logarithm(String name) {
    if (quantile(1e-6) < 0) {
      throw new ValueException(name + " cannot be negative, but its prior allows that");
    }
    return new RegimePrior(
        Arrays.stream(points).map(x -> Math.max(Math.log(Math.max(x, 0)), LOG_ZERO)).toArray(),
        masses);
  }

  double quantile(double probability) {
    double below = 0;
    for (int i = 0; i < points.length; i++) {
      below += masses[i];
      if (below >= probability) {
        return points[i];
      }
    }
    return points[points.length - 1];
  }

  /** The sd of a normal with the same quartiles, but at least a hundredth of the whole range. */
  double spread() {
    return Math.max((quantile(0.75) - quantile(0.25)) / 1.35, (highest() - lowest()) / 100);
  }

  double lowest() {
    return points[0];
  }

  double highest() {
    return points[points.length - 1];
  }

  /** Moves the mass outside a range to its ends, and merges points closer than {@code gap}. */
  RegimePrior within(double low, double high, double gap) {
    DoubleStream.Builder merged = DoubleStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    double total = Arrays.stream(masses).sum();
    DoubleUnaryOperator clamp = x -> Math.max(low, Math.min(x, high));
    for (int i = 0; i < points.length; ) {
      double start = clamp.applyAsDouble(points[i]);
      double mass = 0;
      double moment = 0;
      for (; i < points.length && clamp.applyAsDouble(points[i]) <= start + gap; i++) {
        mass += masses[i];
        moment += masses[i] * (clamp.applyAsDouble(points[i]) - start);
      }
      merged.add(start + moment / mass);
      weights.add(mass / total);
    }
    return new RegimePrior(merged.build().toArray(), weights.build().toArray());
  }
}
