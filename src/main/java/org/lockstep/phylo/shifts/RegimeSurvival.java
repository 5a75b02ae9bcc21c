package org.lockstep.phylo.shifts;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.lockstep.phylo.pruning.TimeGrid;

/**
 * For regimes that share one z, the chance S of leaving a sampled descendant, and the factor P by
 * which a clade's density changes from the present to each age if its lineage never shifts.
 *
 * <pre>
 * S' = (birth - death - eta) S - birth S² + eta &lt;S&gt;
 * P' = (birth - death - eta - 2 birth S) P
 * </pre>
 *
 * <p>With S = p / q the first line is linear in p and q, and P is 1 / q². So both have a closed
 * solution while the rates stand still, which is stable however fast they are.
 */
final class RegimeSurvival {
  /** Over the tree's age. Faster rates are held to this, so that log P keeps its digits. */
  static final double MOST_EVENTS = 1e7;

  private static final double GAUSS = 0.5 / Math.sqrt(3);

  /** S at the last node that was reached. */
  final double[] sampled;

  /** By cell of the times and by regime, how far log P falls over that cell. */
  final double[][] falls;

  private final double[] births;
  private final double[] deaths;
  private final double z;
  private final double eta;
  private final double fastest;
  private final TimeGrid times;

  /** The speciation rates are those at the present. */
  RegimeSurvival(
      double[] births, double[] deaths, double z, double eta, double rho, TimeGrid times) {
    this.births = births;
    this.deaths = deaths;
    this.z = z;
    this.eta = eta;
    this.times = times;
    fastest = MOST_EVENTS / times.age(times.size() - 1);
    sampled = new double[births.length];
    Arrays.fill(sampled, rho);
    falls = new double[times.size() - 1][];
  }

  /** What the speciation rates at the present are multiplied by at an age. */
  double trend(double age) {
    return Math.exp(-z * age);
  }

  double birthRate(int regime, double trend) {
    double rate = births[regime] * trend;
    return rate < fastest ? rate : fastest;
  }

  /**
   * Two half steps with constant rates. They are accurate to fourth order when the rates are taken
   * a sixth of the way in from each end of the line through the two Gauss points.
   */
  void advanceTo(int node, DoubleUnaryOperator meanSampled) {
    double half = (times.age(node) - times.age(node - 1)) / 2;
    double early = times.age(node) - half * (1 + 2 * GAUSS);
    double late = times.age(node) - half * (1 - 2 * GAUSS);
    double trendEarly = trend(early);
    double trendLate = trend(late);
    double meanEarly = meanSampled.applyAsDouble(early);
    double meanLate = meanSampled.applyAsDouble(late);
    double[] logs = new double[births.length];
    double[] divisors = new double[logs.length];
    Arrays.fill(divisors, 1);
    halfStep(half, nearer(trendEarly, trendLate), nearer(meanEarly, meanLate), logs, divisors);
    halfStep(half, nearer(trendLate, trendEarly), nearer(meanLate, meanEarly), logs, divisors);
    for (int i = 0; i < logs.length; i++) {
      logs[i] += 2 * Math.log(divisors[i]);
    }
    falls[node - 1] = logs;
  }

  private static double nearer(double near, double far) {
    return Math.max(0, (near + far) / 2 + 2 * GAUSS * (near - far));
  }

  private void halfStep(double time, double trend, double mean, double[] logs, double[] divisors) {
    double gain = eta * Math.min(mean, 1) * time;
    for (int i = 0; i < logs.length; i++) {
      double birth = birthRate(i, trend) * time;
      double net = (birth - ((deaths[i] < fastest ? deaths[i] : fastest) + eta) * time) / 2;
      double square = net * net + birth * gain;
      // The diagonal of the exponential of [[net, gain], [birth, -net]], and its factor elsewhere.
      double upper;
      double lower;
      double sinhc;
      if (square < 0.5) {
        double cosh =
            1
                + square
                    * (1. / 2 + square * (1. / 24 + square * (1. / 720 + square * (1. / 40320))));
        sinhc =
            1
                + square
                    * (1. / 6
                        + square * (1. / 120 + square * (1. / 5040 + square * (1. / 362880))));
        upper = cosh + sinhc * net;
        lower = cosh - sinhc * net;
      } else {
        double root = Math.sqrt(square);
        double decay = root < 50 ? Math.exp(-2 * root) : 1e-44;
        sinhc = (1 - decay) / (2 * root);
        upper = decay + sinhc * (root + net);
        lower = decay + sinhc * (root - net);
        logs[i] += 2 * root;
      }
      double q = sinhc * birth * sampled[i] + lower;
      sampled[i] = (upper * sampled[i] + sinhc * gain) / q;
      divisors[i] *= q;
    }
  }
}
