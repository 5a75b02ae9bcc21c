package org.lockstep.inference.metropolis;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.density.Covariance;
import org.lockstep.inference.density.StudentMixture;
import org.lockstep.inference.prior.Coordinates;
import org.lockstep.language.distribution.RandomStream;

/**
 * Proposals for all of a layout's draws at once, fitted to a cloud. It never changes.
 *
 * <p>A step under a mixture of Student t densities follows a ridge however thin, and becomes a new
 * draw where the fit is good. A step along the difference of two of the cloud's points crosses
 * between modes (ter Braak, 2006). Where priors depend on other draws, each comes in standardised
 * coordinates too, which suit a draw that the data say little about (Yu and Meng, 2011).
 */
public final class JointProposals {
  static final int MOST_KINDS = 4;
  private static final int FEWEST_POINTS = 16;

  /** A draw that lacks coordinates more often is left to steps of its own. */
  private static final double LEAST_SHARE = 0.95;

  private static final double SHORT_STEPS = 0.25;
  private static final double WHOLE_DIFFERENCES = 0.15;
  private static final double POWERS_OF_TEN = 2.5;

  /** The distance between a normal distribution's quartiles, in standard deviations. */
  private static final double QUARTILES = 1.35;

  /** {@code logRatio} is that of the density of the step back over that of the step. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Step(double[] u, double logRatio) {}

  private record Fit(StudentMixture density, List<double[]> points) {}

  final DrawLayout layout;
  final boolean coversAll;

  /** The spread of each plain coordinate, and last that of the log weight. */
  final double[] spreads;

  private final List<Fit> fits;

  private JointProposals(DrawCloud cloud) {
    layout = cloud.layout;
    coversAll = cloud.isWhole();
    fits =
        cloud.forms().stream()
            .map(cloud::points)
            .map(points -> new Fit(StudentMixture.fit(points), points))
            .toList();
    spreads = new double[layout.size() + 1];
    Arrays.setAll(
        spreads,
        i ->
            Covariance.spread(
                    i < layout.size()
                        ? Covariance.column(fits.get(0).points, i)
                        : cloud.logWeights())
                / QUARTILES);
  }

  /** Null if there is nothing to fit, or too little to fit to. */
  public static @Nullable JointProposals fit(DrawCloud all) {
    DrawCloud cloud = all.complete(LEAST_SHARE);
    return cloud.layout.size() == 0 || cloud.size() < FEWEST_POINTS
        ? null
        : new JointProposals(cloud);
  }

  int kinds() {
    return 2 * fits.size();
  }

  static Coordinates.Form form(int kind) {
    return DrawCloud.QUICK_FORMS.get(kind / 2);
  }

  Step propose(int kind, double[] u, double size, RandomStream random) {
    Fit fit = fits.get(kind / 2);
    if (kind % 2 == 0) {
      // However good the fit, some steps stay short, to lead out of a tail that it underrates.
      double novelty =
          random.nextDouble() < SHORT_STEPS
              ? Math.min(1, size) * random.nextDouble()
              : Math.min(1, size * Math.exp(2 * random.nextDouble() - 1));
      double[] next = fit.density.stepFrom(u, novelty, random);
      return new Step(next, fit.density.logDensity(u) - fit.density.logDensity(next));
    }
    double length =
        random.nextDouble() < WHOLE_DIFFERENCES
            ? 1
            : Math.pow(10, -POWERS_OF_TEN * random.nextDouble());
    double[] one = fit.points.get(random.nextInt(fit.points.size()));
    double[] other = fit.points.get(random.nextInt(fit.points.size()));
    double[] next = new double[u.length];
    Arrays.setAll(next, i -> u[i] + length * (one[i] - other[i]));
    return new Step(next, 0);
  }
}
