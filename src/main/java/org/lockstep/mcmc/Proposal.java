package org.lockstep.mcmc;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;
import org.lockstep.distribution.RandomStream;
import org.lockstep.inference.Sample;

/**
 * A normal random walk, which learns its shape during warm-up (Haario, Saksman and Tamminen, 2001).
 *
 * <p>Warm-up is a few windows. Within one, only the step size moves, toward an acceptance rate. At
 * its end, the covariance becomes that of the window's states.
 */
final class Proposal {
  /** The best step for a normal target, in sds, times the root of the dimension. */
  private static final double BEST_STEP = 2.38;

  /** How many accepted moves the old covariance is worth against a window's. */
  private static final double INERTIA = 5;

  private static final double PLAIN_ACCEPTANCE = 0.3;
  private static final double LOWEST_ACCEPTANCE = 0.04;

  private final int size;
  private final List<double[]> window = new ArrayList<>();
  private final double[] spreads;
  private double[][] covariance;
  private double[][] root;
  private double step = 1;
  private double target = PLAIN_ACCEPTANCE;
  private int moves;

  /** Starts from a share of the spread of some prior draws. */
  Proposal(List<double[]> draws) {
    size = draws.get(0).length;
    covariance = new double[size][size];
    spreads = new double[size];
    for (int i = 0; i < size; i++) {
      Sample coordinate = column(draws, i);
      double spread = coordinate.quantile(0.75) - coordinate.quantile(0.25);
      spreads[i] = spread > 0 ? spread : 1;
      covariance[i][i] = spreads[i] * spreads[i] / 4 / size;
    }
    root = cholesky(covariance);
  }

  double[] from(double[] u, RandomStream random) {
    double[] next = u.clone();
    for (int j = 0; j < size; j++) {
      double z = step * random.normal();
      for (int i = j; i < size; i++) {
        next[i] += root[i][j] * z;
      }
    }
    return next;
  }

  /** Takes note of one warm-up iteration and the state after it. */
  void learn(double[] u, boolean accepted) {
    window.add(u);
    moves += accepted ? 1 : 0;
    step *= Math.exp(((accepted ? 1 : 0) - target) / Math.cbrt(window.size()));
    limitStep();
  }

  /**
   * A chain that is still finding the posterior would learn huge steps, and reach inputs so absurd
   * that simulating them takes very long.
   */
  private void limitStep() {
    for (int i = 0; i < size; i++) {
      step = Math.min(step, spreads[i] / Math.sqrt(covariance[i][i]));
    }
  }

  /**
   * A likelihood estimate whose log has sd {@code noise} is accepted less often however small the
   * step, by the factor erfc(noise / 2) (Pitt et al., 2012). Aiming higher would shrink the step to
   * nothing.
   */
  void endWindow(double noise, boolean last) {
    double[] means = IntStream.range(0, size).mapToDouble(i -> column(window, i).mean()).toArray();
    double[][] learnt = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = 0;
        for (double[] u : window) {
          sum += (u[i] - means[i]) * (u[j] - means[j]);
        }
        double seen = BEST_STEP * BEST_STEP / size * sum / window.size();
        learnt[i][j] =
            (moves * seen + INERTIA * step * step * covariance[i][j]) / (moves + INERTIA);
      }
    }
    covariance = learnt;
    root = cholesky(learnt);
    step = 1;
    if (!last) {
      limitStep();
    }
    moves = 0;
    window.clear();
    target = Math.max(LOWEST_ACCEPTANCE, PLAIN_ACCEPTANCE * Erfc.value(noise / 2));
  }

  private static Sample column(List<double[]> rows, int i) {
    return new Sample(rows.stream().mapToDouble(row -> row[i]).toArray());
  }

  /**
   * Reads and makes a lower triangle. A direction that rounding has flattened keeps a little room.
   */
  private static double[][] cholesky(double[][] matrix) {
    double[][] root = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = matrix[i][j];
        for (int k = 0; k < j; k++) {
          rest -= root[i][k] * root[j][k];
        }
        root[i][j] =
            i == j
                ? Math.sqrt(Math.max(rest, 1e-12 * matrix[i][i] + Double.MIN_NORMAL))
                : rest / root[j][j];
      }
    }
    return root;
  }
}
