package org.lockstep.inference.metropolis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How often one iteration makes each kind of move. It measures how far each kind carries each
 * coordinate, and at what cost, and buys the cheapest until every coordinate moves enough.
 */
final class MoveMix {
  /** The kind that stands for a sweep over single draws. The joint kinds come before it. */
  static final int SWEEP = JointProposals.MOST_KINDS;

  /**
   * The squared distance that an iteration of a slow model should cover, in variances. A new draw
   * would cover 2.
   */
  private static final double TARGET = 1;

  /** One long jump says little more than a shorter one. */
  private static final double LONGEST_JUMP = 6;

  /**
   * Moves are bought in this portion. Each kind gets at least one, in case the measures mislead.
   */
  private static final double PORTION = 0.15;

  private static final double MOST_SWEEPS = 3;

  /** Once the best kind has reached its cap, one that is this much worse does not stand in. */
  private static final double WORST_STAND_IN = 0.3;

  /** A run of so many steps halves the extra joint moves that a cheap model may make. */
  private static final double CHEAP_STEPS = 3000;

  final double[] shares = new double[SWEEP + 1];
  private final double[] tries = new double[SWEEP + 1];
  private final double[] steps = new double[SWEEP + 1];
  private final double[][] jumps;

  MoveMix(JointProposals joint) {
    jumps = new double[SWEEP + 1][joint.spreads.length];
    Arrays.fill(shares, 0, joint.kinds(), 1);
    shares[SWEEP] = 1;
  }

  /** Whether its measures are of the same moves and coordinates. */
  boolean suits(JointProposals joint) {
    return jumps[0].length == joint.spreads.length
        && (shares[SWEEP - 1] > 0) == (joint.kinds() == SWEEP);
  }

  /** Takes over another's shares, and its measures with a weight. */
  MoveMix after(MoveMix earlier, double weight) {
    for (int kind = 0; kind <= SWEEP; kind++) {
      shares[kind] = earlier.shares[kind];
      tries[kind] = weight * earlier.tries[kind];
      steps[kind] = weight * earlier.steps[kind];
      jumps[kind] = Arrays.stream(earlier.jumps[kind]).map(jump -> weight * jump).toArray();
    }
    return this;
  }

  void record(int kind, long cost, double[] before, double[] after, double[] spreads) {
    tries[kind]++;
    steps[kind] += (double) cost + 1;
    for (int i = 0; i < spreads.length; i++) {
      double jump = (after[i] - before[i]) / spreads[i];
      jumps[kind][i] += Double.isNaN(jump) ? 0 : Math.min(LONGEST_JUMP, jump * jump);
    }
  }

  void rebalance(JointProposals joint) {
    int[] kinds = IntStream.rangeClosed(0, SWEEP).filter(kind -> shares[kind] > 0).toArray();
    if (Arrays.stream(kinds).anyMatch(kind -> tries[kind] < 1)) {
      return;
    }
    int size = joint.layout.size();
    double cheapness = 1 / (1 + steps[0] / tries[0] / CHEAP_STEPS);
    double room = 10 + 2 * size + (30 + 2 * size) * cheapness;
    double target = TARGET * (1 + cheapness / 2);
    double[] covered = new double[size + 1];
    for (int kind : kinds) {
      shares[kind] = 0;
      buy(kind, kind == SWEEP && !joint.coversAll ? 1 : PORTION, covered);
    }
    while (true) {
      int slowest =
          IntStream.range(0, covered.length)
              .boxed()
              .min(Comparator.comparingDouble(i -> covered[i]))
              .orElseThrow();
      if (covered[slowest] >= target) {
        return;
      }
      ToDoubleFunction<Integer> worth = kind -> jumps[kind][slowest] / steps[kind];
      double best = Arrays.stream(kinds).boxed().mapToDouble(worth).max().orElseThrow();
      boolean sweepsFit = joint.coversAll && shares[SWEEP] < MOST_SWEEPS;
      boolean jointFit = jointMoves() < room;
      Arrays.stream(kinds)
          .boxed()
          .filter(
              kind ->
                  (kind == SWEEP ? sweepsFit : jointFit)
                      && worth.applyAsDouble(kind) > WORST_STAND_IN * best)
          .max(Comparator.comparingDouble(worth))
          .ifPresentOrElse(kind -> buy(kind, PORTION, covered), () -> covered[slowest] = target);
    }
  }

  private void buy(int kind, double share, double[] covered) {
    shares[kind] += share;
    Arrays.setAll(covered, i -> covered[i] + share * jumps[kind][i] / tries[kind]);
  }

  double jointMoves() {
    return Arrays.stream(shares, 0, SWEEP).sum();
  }
}
