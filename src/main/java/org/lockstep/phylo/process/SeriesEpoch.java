package org.lockstep.phylo.process;

/**
 * An epoch on which S, and the matrix P that carries D from its start, are Taylor polynomials. It
 * is as long as their last terms allow. A clade that begins within it is carried back to the start
 * by the inverse of P, so that each split needs P at just one age.
 */
final class SeriesEpoch extends Epoch {
  /** The most events that a lineage may expect in it, which keeps P far from singular. */
  private static final double MOST_EVENTS = 2;

  private static final double NEGLIGIBLE = 1e-290;

  private final double scale;
  private final double[][] sampled;

  /** Row by row, the series of each entry. */
  private final double[][] propagator;

  private final double[] whole;

  /** P at the age that was last asked for. */
  private final double[] latest;

  private double latestAge = Double.NaN;
  private final double[] spare;

  private SeriesEpoch(
      double start, double end, double scale, double[][] sampled, double[][] propagator) {
    super(start, end);
    this.scale = scale;
    this.sampled = sampled;
    this.propagator = propagator;
    whole = evaluate(propagator, end, new double[propagator.length]);
    latest = new double[propagator.length];
    spare = new double[sampled.length];
  }

  /** From S at its start. It ends no later than {@code limit}. */
  static SeriesEpoch solve(
      Equations equations, double start, double[] first, double limit, double tolerance) {
    int k = equations.states;
    int terms = equations.terms;
    double scale = Math.min(limit - start, 1 / equations.pace(start));
    equations.expand(start, scale);
    double[][] sampled = new double[k][];
    double[][] propagator = new double[k * k][];
    for (int i = 0; i < propagator.length; i++) {
      propagator[i] = new double[terms];
    }
    for (int s = 0; s < k; s++) {
      sampled[s] = new double[terms];
      sampled[s][0] = first[s];
      propagator[s * k + s][0] = 1;
    }
    double[] slope = new double[k];
    for (int n = 0; n + 1 < terms; n++) {
      equations.expandJacobian(sampled, n);
      equations.slope(sampled, n, slope);
      double inverse = 1.0 / (n + 1);
      for (int s = 0; s < k; s++) {
        sampled[s][n + 1] = slope[s] * inverse;
      }
      for (int place = 0; place < equations.rows.length; place++) {
        double[] entry = equations.jacobian[place];
        int length = Math.min(equations.lengths[place], n + 1);
        int to = equations.rows[place] * k;
        int from = equations.columns[place] * k;
        for (int column = 0; column < k; column++) {
          propagator[to + column][n + 1] +=
              inverse * Equations.product(entry, length, propagator[from + column], n);
        }
      }
    }
    double size = Math.max(NEGLIGIBLE, Math.max(largest(sampled, 0), largest(sampled, 1)));
    double length = MOST_EVENTS / largest(propagator, 1);
    for (int n = terms - 2; n < terms; n++) {
      length =
          Math.min(
              length,
              Math.pow(
                  tolerance / Math.max(largest(propagator, n), largest(sampled, n) / size),
                  1.0 / n));
    }
    return new SeriesEpoch(
        start,
        Math.min(limit, Math.max(Math.nextUp(start), start + scale * length)),
        scale,
        sampled,
        propagator);
  }

  private static double largest(double[][] series, int n) {
    double most = 0;
    for (double[] terms : series) {
      most = Math.max(most, Math.abs(terms[n]));
    }
    return most;
  }

  private double[] evaluate(double[][] series, double age, double[] into) {
    double u = (age - start) / scale;
    for (int i = 0; i < into.length; i++) {
      double[] terms = series[i];
      double sum = 0;
      for (int n = terms.length - 1; n >= 0; n--) {
        sum = sum * u + terms[n];
      }
      into[i] = sum;
    }
    return into;
  }

  private double[] propagatorAt(double age) {
    if (age != latestAge) {
      evaluate(propagator, age, latest);
      latestAge = age;
    }
    return latest;
  }

  @Override
  double[] sampled(double age) {
    double[] chances = evaluate(sampled, age, new double[sampled.length]);
    for (int s = 0; s < chances.length; s++) {
      chances[s] = chances[s] > NEGLIGIBLE ? Math.min(1, chances[s]) : 0;
    }
    return chances;
  }

  /** Gauss's elimination. P is near enough to the identity to need no pivots. */
  @Override
  double anchor(double[] densities, double age) {
    if (age == start) {
      return start;
    }
    int k = spare.length;
    double[] p = propagatorAt(age).clone();
    for (int i = 0; i < k; i++) {
      p[i * k + i] = 1 / p[i * k + i];
      for (int row = i + 1; row < k; row++) {
        double factor = p[row * k + i] * p[i * k + i];
        for (int j = i + 1; j < k; j++) {
          p[row * k + j] -= factor * p[i * k + j];
        }
        for (int first = 0; first < densities.length; first += k) {
          densities[first + row] -= factor * densities[first + i];
        }
      }
    }
    for (int first = 0; first < densities.length; first += k) {
      for (int i = k - 1; i >= 0; i--) {
        double rest = densities[first + i];
        for (int j = i + 1; j < k; j++) {
          rest -= p[i * k + j] * densities[first + j];
        }
        densities[first + i] = rest * p[i * k + i];
      }
    }
    return start;
  }

  @Override
  double carry(double[] densities, double from, double to) {
    multiply(to == end ? whole : propagatorAt(to), densities, spare);
    return 0;
  }
}
