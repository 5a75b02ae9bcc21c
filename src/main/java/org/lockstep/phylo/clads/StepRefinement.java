package org.lockstep.phylo.clads;

import org.lockstep.language.term.Extension.Meter;
import org.lockstep.phylo.pruning.PruningTree;

/** Solves the ClaDS equations again and again with halved time steps, until the answer settles. */
final class StepRefinement {
  /**
   * The most that the last halving may change the answer. Less than a twentieth of that is left.
   */
  private static final double TOLERANCE = 0.25;

  /**
   * A draw that is k times this far below the best constant rate may change by k². It has no share
   * in the evidence, and the fast rates that put it there are dear to follow.
   */
  private static final double HOPELESS = 40;

  private static final int FIRST_PACE = 1;
  private static final int FASTEST_PACE = 2048;

  /** In a meter's steps: a solve too small to be worth saving, and one too large to double. */
  private static final long CHEAP = 8_000;

  private static final long DEAR = 10_000_000;

  /**
   * A log likelihood.
   *
   * @param doubt the size of the correction that it includes for steps not taken
   * @param pace that of the last solve
   */
  record Solution(double value, double doubt, int pace) {}

  private final CladsProcess drift;
  private final FactorGrid grid;
  private final Meter meter;
  private long steps;

  StepRefinement(CladsProcess drift, FactorGrid grid, Meter meter) {
    this.drift = drift;
    this.grid = grid;
    this.meter = meter;
  }

  Solution usual() {
    // With next to no drift, a user may hold the answer against the closed form.
    return drift.sigma() < 0.02
        ? solve(FIRST_PACE, TOLERANCE / 100, Double.NEGATIVE_INFINITY)
        : solve(FIRST_PACE, TOLERANCE, bestPureBirth());
  }

  Solution strict() {
    return solve(2 * FIRST_PACE, TOLERANCE / 10, Double.NEGATIVE_INFINITY);
  }

  private Solution solve(int firstPace, double usualTolerance, double best) {
    double tolerance = usualTolerance / Math.pow(meter.fineness(), 4);
    if (CladsPass.paceFor(grid.eventRates[0], drift) > FASTEST_PACE) {
      // Every state would be slowed, so the answer would be that of another process.
      return new Solution(Double.NEGATIVE_INFINITY, 0, firstPace);
    }
    double leastPace =
        CladsPass.paceFor(
            Math.max(
                grid.eventRates[grid.root],
                drift.apparentRate(drift.tree().root())
                    * drift.splitsPerSurvivor()
                    * (1 + drift.epsilon())),
            drift);
    double previous = solveAt(firstPace);
    for (int pace = 2 * firstPace; ; pace *= 2) {
      double value = solveAt(pace);
      if (value == Double.NEGATIVE_INFINITY) {
        return new Solution(value, 0, pace);
      }
      double change = Math.abs(value - previous);
      double leeway = steps > CHEAP ? Math.pow(Math.max(0, best - value) / HOPELESS, 2) : 0;
      // Two solves that both slow the usual rates can agree by chance.
      boolean telling = pace >= 2 * leastPace || change < usualTolerance / 100 || leeway > 10;
      if ((telling && change <= Math.max(tolerance, leeway))
          || pace >= FASTEST_PACE
          || steps > DEAR) {
        // Near the limit the error falls 16 to 100 times with each halving, and further off by
        // less.
        double remainder = Math.min(1, 1. / 25 + change / 20) * change;
        // A value that is too high could swamp the evidence, so only a small rise is carried on.
        double correction = value < previous ? -remainder : change <= tolerance ? remainder : 0;
        return new Solution(value + correction, remainder, pace);
      }
      previous = value;
    }
  }

  private double solveAt(int pace) {
    steps = 0;
    Meter counting =
        more -> {
          steps += more;
          meter.spend(more);
        };
    return drift.tree().prune(new CladsPass(drift, grid, pace, counting));
  }

  /** Roughly the highest log likelihood of one constant speciation rate with no extinction. */
  private double bestPureBirth() {
    double rate = drift.apparentRate(drift.tree().root());
    return Math.max(pureBirth(rate), Math.max(pureBirth(0.6 * rate), pureBirth(0.35 * rate)));
  }

  private double pureBirth(double lambda) {
    double rho = drift.tree().overallSampling(drift.rho());
    double sum = 0;
    double last = 0;
    for (PruningTree.Split split : drift.tree().splits()) {
      double t = lambda * split.age();
      last = -t - 2 * Math.log(rho + (1 - rho) * Math.exp(-t));
      sum += last;
    }
    return sum + last + (drift.tree().root().size() - 1) * Math.log(lambda * rho);
  }
}
