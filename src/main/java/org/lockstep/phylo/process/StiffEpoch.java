package org.lockstep.phylo.process;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * An epoch that is far longer than the time between a lineage's events, once the fast part of the
 * solution has settled. S comes from extrapolating the linearly implicit Euler method (Deuflhard,
 * 1985). D is carried by two matrix exponentials (Blanes and Moan, 2006). Both have order four, and
 * are stable at any rate.
 */
final class StiffEpoch extends Epoch {
  private static final int PARTS = 4;
  private static final int ORDER = 4;
  private static final double GAUSS = Math.sqrt(3) / 6;
  private static final int SERIES_TERMS = 10;

  /**
   * Against the tolerance: errors in the growth of D add up, while one in the balance between
   * states fades.
   */
  private static final double STRICTNESS = 30;

  private static final double LENIENCE = 300;

  /** A matrix over {@code exp(logScale)}. */
  private record Scaled(DMatrixRMaj matrix, double logScale) {
    Scaled times(Scaled other) {
      DMatrixRMaj product = CommonOps_DDRM.mult(matrix, other.matrix, null);
      double largest = Math.max(Double.MIN_NORMAL, CommonOps_DDRM.elementMax(product));
      CommonOps_DDRM.divide(product, largest);
      return new Scaled(product, logScale + other.logScale + Math.log(largest));
    }
  }

  private final Equations equations;
  private final double[] spare;

  /** S at evenly spaced ages from its start to its end. */
  private final double[][] nodes = new double[PARTS + 1][];

  private final Scaled whole;

  /** In units of the tolerance. */
  private double error;

  StiffEpoch(Equations equations, double start, double end, double[] first, double tolerance) {
    super(start, end);
    this.equations = equations;
    spare = new double[first.length];
    nodes[0] = first;
    for (int i = 1; i <= PARTS; i++) {
      nodes[i] = step(start + (end - start) * (i - 1) / PARTS, (end - start) / PARTS, nodes[i - 1]);
    }
    for (int s = 0; s < first.length; s++) {
      note(
          (nodes[0][s] - 4 * nodes[1][s] + 6 * nodes[2][s] - 4 * nodes[3][s] + nodes[4][s]) / 100,
          Math.min(nodes[1][s], nodes[PARTS][s]));
    }
    error /= tolerance;
    double middle = (start + end) / 2;
    whole =
        error <= 1
            ? propagator(middle, end).times(propagator(start, middle))
            : new Scaled(new DMatrixRMaj(), 0);
    if (error <= 1) {
      compare(propagator(start, end), tolerance);
    }
  }

  boolean isAccurate() {
    return error <= 1;
  }

  /** How long the next try should be. */
  double nextLength() {
    return (end - start)
        * (error >= 0 ? Math.max(0.1, Math.min(4, 0.8 * Math.pow(error, -0.25))) : 0.1);
  }

  private void note(double difference, double size) {
    error = Math.max(error, Math.abs(difference) / (Math.max(size, 0) + 1e-280));
  }

  private void compare(Scaled rough, double tolerance) {
    double balance = 0;
    for (int i = 0; i < spare.length * spare.length; i++) {
      balance = Math.max(balance, Math.abs(rough.matrix.data[i] - whole.matrix.data[i]));
    }
    double growth = Math.abs(rough.logScale - whole.logScale) / (1 + Math.abs(whole.logScale));
    error = Math.max(error, Math.max(growth * STRICTNESS, balance / LENIENCE) / tolerance);
  }

  private double[] step(double age, double length, double[] from) {
    DMatrixRMaj jacobian = equations.jacobianAt(age, from, spare);
    double[][] table = new double[ORDER][];
    for (int row = 0; row < ORDER; row++) {
      table[row] = euler(jacobian, age, length, from, row + 1);
      for (int column = row - 1; column >= 0; column--) {
        for (int s = 0; s < from.length; s++) {
          table[column][s] =
              table[column + 1][s]
                  + (table[column + 1][s] - table[column][s]) / ((row + 1.0) / (column + 1) - 1);
        }
      }
    }
    for (int s = 0; s < from.length; s++) {
      note(table[0][s] - table[1][s], table[0][s]);
    }
    return table[0];
  }

  private double[] euler(
      DMatrixRMaj jacobian, double age, double length, double[] from, int steps) {
    double h = length / steps;
    DMatrixRMaj inverse = CommonOps_DDRM.identity(from.length);
    CommonOps_DDRM.addEquals(inverse, -h, jacobian);
    CommonOps_DDRM.invert(inverse);
    double[] sampled = from.clone();
    double[] slope = new double[from.length];
    for (int i = 1; i <= steps; i++) {
      equations.jacobianAt(inside(age + i * h), sampled, slope);
      multiply(inverse.data, slope, spare);
      for (int s = 0; s < from.length; s++) {
        sampled[s] += h * slope[s];
      }
    }
    return sampled;
  }

  /** A rate may jump at its end. */
  private double inside(double age) {
    return Math.min(age, Math.nextDown(end));
  }

  @Override
  double[] sampled(double age) {
    double place = PARTS * (age - start) / (end - start);
    double[] chances = new double[spare.length];
    for (int i = 0; i <= PARTS; i++) {
      double weight = 1;
      for (int j = 0; j <= PARTS; j++) {
        weight *= j == i ? 1 : (place - j) / (i - j);
      }
      for (int s = 0; s < chances.length; s++) {
        chances[s] += weight * nodes[i][s];
      }
    }
    Arrays.setAll(chances, s -> Math.max(0, Math.min(1, chances[s])));
    return chances;
  }

  private Scaled propagator(double from, double to) {
    double length = to - from;
    DMatrixRMaj early = jacobian(from + (0.5 - GAUSS) * length);
    DMatrixRMaj late = jacobian(from + (0.5 + GAUSS) * length);
    return exponential(late, early, length).times(exponential(early, late, length));
  }

  private DMatrixRMaj jacobian(double age) {
    return equations.jacobianAt(inside(age), sampled(age), spare);
  }

  /**
   * Scaling and squaring. The diagonal is first lifted to 0, so that no term is negative and none
   * cancels.
   */
  private static Scaled exponential(DMatrixRMaj near, DMatrixRMaj far, double length) {
    int k = near.numRows;
    DMatrixRMaj a = new DMatrixRMaj(k, k);
    CommonOps_DDRM.add(length * (0.25 + GAUSS), near, length * (0.25 - GAUSS), far, a);
    double lowest = Double.POSITIVE_INFINITY;
    for (int s = 0; s < k; s++) {
      lowest = Math.min(lowest, a.get(s, s));
    }
    for (int i = 0; i < k * k; i++) {
      a.data[i] = Math.max(0, a.data[i] - (i / k == i % k ? lowest : 0));
    }
    int squarings = Math.max(0, Math.getExponent(NormOps_DDRM.inducedPInf(a)) + 3);
    CommonOps_DDRM.scale(Math.scalb(1.0, -squarings), a);
    DMatrixRMaj sum = CommonOps_DDRM.identity(k);
    for (int term = SERIES_TERMS + k - 1; term > 0; term--) {
      DMatrixRMaj next = CommonOps_DDRM.identity(k);
      CommonOps_DDRM.multAdd(1.0 / term, a, sum, next);
      sum = next;
    }
    Scaled power = new Scaled(sum, Math.scalb(lowest, -squarings));
    for (int i = 0; i < squarings; i++) {
      power = power.times(power);
    }
    return power;
  }

  @Override
  double carry(double[] densities, double from, double to) {
    Scaled part = from == start && to == end ? whole : propagator(from, to);
    multiply(part.matrix.data, densities, spare);
    return part.logScale;
  }
}
