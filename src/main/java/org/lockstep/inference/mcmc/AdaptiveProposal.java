package org.lockstep.inference.mcmc;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;
import org.lockstep.inference.density.Covariance;
import org.lockstep.language.distribution.RandomStream;

/**
 * A normal random walk, which learns its shape during warm-up (Haario, Saksman and Tamminen, 2001).
 *
 * <p>Warm-up is a few windows. Within one, only the step size moves, toward an acceptance rate. At
 * its end, the covariance becomes that of the window's states.
 */
final class AdaptiveProposal {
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
  private Covariance shape;
  private double step = 1;
  private double target = PLAIN_ACCEPTANCE;
  private int moves;

  /** Starts from a share of the spread of some prior draws. */
  AdaptiveProposal(List<double[]> draws) {
    size = draws.get(0).length;
    covariance = new double[size][size];
    spreads = new double[size];
    for (int i = 0; i < size; i++) {
      spreads[i] = Covariance.spread(Covariance.column(draws, i));
      covariance[i][i] = spreads[i] * spreads[i] / 4 / size;
    }
    shape = new Covariance(covariance);
  }

  /** Takes its shape from some points of the posterior. */
  void fitTo(List<double[]> points) {
    window.addAll(points);
    moves = points.size();
    step = 0;
    endWindow(0, false);
  }

  double[] from(double[] u, RandomStream random) {
    return shape.around(u, step, random);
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
    double[] means =
        IntStream.range(0, size).mapToDouble(i -> Covariance.column(window, i).mean()).toArray();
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
    shape = new Covariance(learnt);
    step = 1;
    if (!last) {
      limitStep();
    }
    moves = 0;
    window.clear();
    target = Math.max(LOWEST_ACCEPTANCE, PLAIN_ACCEPTANCE * Erfc.value(noise / 2));
  }
}
