package org.lockstep.inference.guide;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.density.StudentMixture;
import org.lockstep.inference.density.WeightedPoints;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.prior.Point;
import org.lockstep.inference.prior.Priors;
import org.lockstep.inference.smc.Guide;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;

/**
 * Draws inputs from a fitted density, mixed with a share of the prior which covers the values that
 * have no coordinates. A narrow mode that the fit missed is as good as lost.
 *
 * @param names every input of the program, in order
 * @param fitted null for the prior alone
 * @param logFloor corrections below this are rare, and belong to inputs so absurd that simulating
 *     them could take for ever. Such a particle is kept by lot and reweighted, which adds no bias.
 */
record LearnedGuide(
    Priors priors,
    List<String> names,
    @Nullable StudentMixture fitted,
    double logFloor,
    int barriers,
    boolean isPilot)
    implements Guide {
  private static final double PRIOR_SHARE = 0.1;

  /** How much wider than its fit it is. */
  private static final double WIDENING = 1.3;

  /** How far the floor lies below the corrections that were seen, beyond their own range. */
  private static final double FLOOR_MARGIN = 15;

  static LearnedGuide prior(Priors priors, List<String> names) {
    return new LearnedGuide(priors, names, null, Double.NEGATIVE_INFINITY, 0, true);
  }

  /** A pilot that draws from another fit, made to these points. */
  LearnedGuide from(StudentMixture fit, WeightedPoints cloud, int pauses) {
    LearnedGuide bare =
        new LearnedGuide(
            priors, names, fit.widened(WIDENING), Double.NEGATIVE_INFINITY, pauses, true);
    java.util.DoubleSummaryStatistics seen =
        Arrays.stream(cloud.points)
            .mapToDouble(u -> bare.logCorrection(priors.at(u)))
            .summaryStatistics();
    return new LearnedGuide(
        priors, names, bare.fitted, 2 * seen.getMin() - seen.getMax() - FLOOR_MARGIN, pauses, true);
  }

  LearnedGuide over(int pauses) {
    return new LearnedGuide(priors, names, fitted, logFloor, pauses, isPilot);
  }

  LearnedGuide frozen() {
    return new LearnedGuide(priors, names, fitted, logFloor, barriers, false);
  }

  @Override
  public Start draw(RandomStream random) {
    boolean fromPrior = fitted == null || random.nextDouble() < PRIOR_SHARE;
    Point point =
        fitted == null || fromPrior ? priors.draw(random) : priors.at(fitted.draw(random));
    @Nullable Value[] values = new Value[names.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = priors.infers(names.get(i)) ? point.inputs().get(names.get(i)) : null;
    }
    if (!point.isPossible()) {
      // Values that have no coordinates are the prior's alone to cover.
      return new Start(
          values,
          new double[0],
          !fromPrior ? Double.NEGATIVE_INFINITY : fitted == null ? 0 : -Math.log(PRIOR_SHARE));
    }
    double correction = logCorrection(point);
    if (correction < logFloor) {
      correction =
          -random.exponential() < correction - logFloor ? logFloor : Double.NEGATIVE_INFINITY;
    }
    return new Start(values, point.u(), correction);
  }

  private double logCorrection(Point point) {
    return fitted == null
        ? 0
        : -Evidence.logSum(
            new double[] {
              Math.log(PRIOR_SHARE),
              Math.log1p(-PRIOR_SHARE)
                  + fitted.logDensity(point.u())
                  - point.logPrior()
                  - point.logJacobian()
            });
  }

  /** The log of this guide's density at some coordinates, over the prior's. */
  double logGain(double[] u) {
    return -logCorrection(priors.at(u));
  }
}
