package org.lockstep.phylo.clads;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.Erfc;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.phylo.pruning.PruningTree;

/**
 * Evenly spaced values of log f, and the mean K over a daughter's step from each. It holds scratch
 * space, so it belongs to one thread.
 */
final class FactorGrid {
  /** The model's own limit on log f, either way. */
  private static final double BOUND = Math.log(CladsProcess.LARGEST_FACTOR);

  private static final double WIDEST_STEP = 0.6;
  private static final int MOST_GENERATIONS = 1000;

  /** How many weights {@link #average} keeps in registers. */
  private static final int BLOCK = 9;

  final int size;

  /**
   * How many of them, from the lowest, a lineage of the tree can have been in. Those above only
   * matter to S.
   */
  final int seen;

  /** The state in which f is 1. */
  final int root;

  /** From one state's log f to the next. */
  final double step;

  final double[] birthRates;

  /** Of speciations and extinctions together. */
  final double[] eventRates;

  /** The chance that a daughter lies {@code firstOffset + i} states above her mother. */
  private final double[] weights;

  private final int firstOffset;
  private final double[] padded;

  /** For each state, the chance that a daughter lands under the grid, or over it. */
  private final double[] under;

  private final double[] over;
  private final boolean reachesLowerBound;
  private final boolean reachesUpperBound;

  /** A {@code fineness} above 1 gives shorter steps, and a {@code reach} above 1 longer tails. */
  FactorGrid(CladsProcess drift, double fineness, double reach) {
    double mean = drift.logAlpha();
    double sigma = drift.sigma();
    double tail = 5.1 * Math.sqrt(reach);
    boolean narrow = sigma <= Math.max(Math.min(Math.abs(mean) / 4, 0.02) / fineness, 1e-12);
    step = narrow ? stepDividing(mean, sigma, fineness) : stepToBound(sigma, fineness);

    double generations = generations(drift) * reach;
    double spread = tail * sigma * Math.sqrt(generations);
    double down = Math.min(Math.max(-mean, 0) * generations + spread, lowestSeen(drift, reach));
    double up = Math.max(mean, 0) * generations + spread;
    reachesLowerBound = down > BOUND;
    reachesUpperBound = up > BOUND;
    root = states(down, step);
    size = root + 1 + states(up, step);
    seen = Math.min(size, root + 1 + states(highestSeen(drift, reach), step));
    birthRates = new double[size];
    eventRates = new double[size];
    for (int i = 0; i < size; i++) {
      birthRates[i] = drift.lambda() * Math.exp((i - root) * step);
      eventRates[i] = drift.mu() + (1 + drift.epsilon()) * birthRates[i];
    }

    // Offsets of `size` or more leave the grid from every state.
    double centre = Math.max(-size, Math.min(Math.rint(mean / step), size));
    double radius = narrow ? 1 : Math.ceil(tail * sigma / step - 0.5);
    int lowest = (int) Math.max(centre - radius, -size);
    int count = (int) Math.min(centre + radius, size) - lowest + 1;
    firstOffset = lowest;
    weights = new double[(count + BLOCK - 1) / BLOCK * BLOCK];
    for (int i = 0; i < count; i++) {
      int offset = lowest + i;
      weights[i] =
          narrow
              ? threePointWeight(offset - centre, sigma / step)
              : normalWeight(offset, mean / step, sigma / step);
    }
    double total = Arrays.stream(weights).sum();
    Arrays.setAll(weights, i -> weights[i] / total);
    padded = new double[size + weights.length];
    under = new double[size];
    over = new double[size];
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < Math.min(size, -(lowest + k)); i++) {
        under[i] += weights[k];
      }
      for (int i = Math.max(0, size - (lowest + k)); i < size; i++) {
        over[i] += weights[k];
      }
    }
  }

  /**
   * Sums over a normal density are exact to about 1e-6 at a step of 1.2 sd. The bounds fall midway
   * between states, so that cutting there is the midpoint rule.
   */
  private static double stepToBound(double sigma, double fineness) {
    return BOUND / (Math.ceil(BOUND * fineness / Math.min(1.2 * sigma, WIDEST_STEP) - 0.5) + 0.5);
  }

  /** When steps hardly vary, the mean step is a whole number of states. */
  private static double stepDividing(double mean, double sigma, double fineness) {
    double length = Math.abs(mean);
    if (length < 1e-11) {
      return 2 * BOUND;
    }
    return length / Math.max(1, Math.floor(length / Math.max(1.5 * sigma, 0.04 / fineness)));
  }

  private static int states(double distance, double step) {
    return (int) Math.min(Math.ceil(distance / step), Math.floor(BOUND / step));
  }

  /** More speciations than any path from the root is likely to pass, hidden ones included. */
  private static double generations(CladsProcess drift) {
    PruningTree tree = drift.tree();
    int count = tree.depth();
    for (double time = 0; time < tree.age() && count < MOST_GENERATIONS; count++) {
      double logFactor = Math.max(drift.logAlpha(), 0) * count + drift.sigma() * Math.sqrt(count);
      time += 1 / (2 * drift.lambda() * Math.exp(logFactor));
    }
    return count + 3 * Math.sqrt(count) + 3;
  }

  /** Of -log f. A lineage that is too slow to split has no more daughters to carry it lower. */
  private static double lowestSeen(CladsProcess drift, double reach) {
    PruningTree tree = drift.tree();
    double stalled = Math.log(10 * reach * Math.max(0.1, drift.lambda() * tree.age()));
    double forced = Math.max(-drift.logAlpha(), 0) * tree.depth() * reach;
    return Math.max(stalled, forced) + Math.sqrt(reach) * Math.max(10 * drift.sigma(), 1);
  }

  /**
   * Of log f. To be far above the fastest clade's rate, a lineage must climb there and come back
   * with every sister lost.
   */
  private static double highestSeen(CladsProcess drift, double reach) {
    double fastest =
        Math.max(
            0, Math.log(drift.fastestApparentRate() * drift.splitsPerSurvivor() / drift.lambda()));
    double forced = Math.max(drift.logAlpha(), 0) * drift.tree().depth();
    // Every branch has its own chance to.
    double steps = Math.max(15, 6 + 1.4 * Math.log(drift.tree().root().size()));
    return fastest + reach * (forced + Math.max(steps * drift.sigma(), 2));
  }

  /** Has the right variance, where the sd is less than a step. */
  private static double threePointWeight(double offset, double sd) {
    return offset == 0 ? 1 - sd * sd : sd * sd / 2;
  }

  /** The outermost offsets stand for all that lie beyond them. */
  private double normalWeight(int offset, double mean, double sd) {
    if (Math.abs(offset) == size) {
      double beyond = (size - 0.5 - Math.signum(offset) * mean) / sd;
      return Erfc.value(beyond / Math.sqrt(2)) / 2;
    }
    double z = (offset - mean) / sd;
    return Math.exp(-z * z / 2 - Continuous.LOG_ROOT_TWO_PI) / sd;
  }

  /** The cost of {@link #average} and of a few loops over so many states, in a meter's steps. */
  long cost(int states) {
    return 1 + (long) states * (1 + weights.length / BLOCK) / 16;
  }

  /** K of a clade's density, which is 0 off the grid: such a history is impossible. */
  void average(double[] values, double[] result) {
    double[] in = padded;
    int from = Math.max(firstOffset, 0);
    int to = Math.min(values.length, firstOffset + in.length);
    if (to > from) {
      System.arraycopy(values, from, in, from - firstOffset, to - from);
    }
    for (int i = Math.max(0, to - firstOffset); i < result.length + weights.length; i++) {
      in[i] = 0;
    }
    Arrays.fill(result, 0);
    for (int k = 0; k < weights.length; k += BLOCK) {
      addBlock(in, k, result);
    }
  }

  /** One state of {@link #average}. */
  double averageAt(int state, double[] values) {
    int first = state + firstOffset;
    double sum = 0;
    for (int i = Math.max(first, 0); i < Math.min(first + weights.length, seen); i++) {
      sum += weights[i - first] * values[i];
    }
    return sum;
  }

  /** A daughter's state, given her clade's density in each, from a uniform number. */
  int daughter(int mother, double[] density, double uniform) {
    int first = mother + firstOffset;
    double left = uniform * averageAt(mother, density);
    int found = mother;
    for (int i = Math.max(first, 0); i < Math.min(first + weights.length, seen) && left >= 0; i++) {
      double share = weights[i - first] * density[i];
      found = share > 0 ? i : found;
      left -= share;
    }
    return found;
  }

  private void addBlock(double[] in, int k, double[] result) {
    double w0 = weights[k];
    double w1 = weights[k + 1];
    double w2 = weights[k + 2];
    double w3 = weights[k + 3];
    double w4 = weights[k + 4];
    double w5 = weights[k + 5];
    double w6 = weights[k + 6];
    double w7 = weights[k + 7];
    double w8 = weights[k + 8];
    for (int i = 0; i < result.length; i++) {
      int j = i + k;
      result[i] +=
          (w0 * in[j] + w1 * in[j + 1] + w2 * in[j + 2] + w3 * in[j + 3])
              + (w4 * in[j + 4] + w5 * in[j + 5] + w6 * in[j + 6] + w7 * in[j + 7])
              + w8 * in[j + 8];
    }
  }

  /**
   * K of the chance of being sampled. Beyond the model's bounds a lineage counts as sampled. Where
   * the grid ends sooner, it is taken to be like the last state.
   */
  void averageSampled(double[] sampled, double[] result) {
    average(sampled, result);
    double below = reachesLowerBound ? 1 : sampled[0];
    double above = reachesUpperBound ? 1 : sampled[size - 1];
    for (int i = 0; i < size; i++) {
      result[i] += below * under[i] + above * over[i];
    }
  }
}
