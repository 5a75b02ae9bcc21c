package org.lockstep.inference.smc;

import java.util.Arrays;
import java.util.function.DoubleToIntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * The weights at one barrier, and their running sums.
 *
 * <p>Slots form chunks of a fixed size. Each chunk is summed on its own scale by whichever thread
 * ran it, and the chunks are then added in order. So the serial work is small, and no bit depends
 * on the number of threads.
 */
final class Weights {
  static final int CHUNK = 512;

  private static final int SEEN_BITS = 5;

  private final int size;

  private final double[] logs;

  /** Each slot's running sum within its chunk. */
  private final double[] sums;

  private final double[] maxima;
  private final double[] squares;
  private final double[] scales;

  /** The sum of all earlier chunks; the last entry is the total. */
  private final double[] before;

  private double max;
  private double sumOfSquares;
  private double logMean;

  Weights(int size) {
    this.size = size;
    int chunks = (size - 1) / CHUNK + 1;
    logs = new double[size];
    sums = new double[size];
    maxima = new double[chunks];
    squares = new double[chunks];
    scales = new double[chunks];
    before = new double[chunks + 1];
  }

  int size() {
    return size;
  }

  int chunks() {
    return maxima.length;
  }

  int end(int chunk) {
    return Math.min(size, (chunk + 1) * CHUNK);
  }

  void set(int slot, double logWeight) {
    logs[slot] = logWeight;
  }

  /** Sums a chunk whose slots have all been set. */
  void seal(int chunk) {
    int end = end(chunk);
    double top = Double.NEGATIVE_INFINITY;
    for (int i = chunk * CHUNK; i < end; i++) {
      top = logs[i] > top ? logs[i] : top;
    }
    double sum = 0;
    double square = 0;
    // Weights often take only a few values, so the latest exponentials are kept, by a hash of the
    // log.
    double[] seen = new double[1 << SEEN_BITS];
    double[] exponentials = new double[seen.length];
    Arrays.fill(seen, Double.NaN);
    for (int i = chunk * CHUNK; i < end; i++) {
      double log = logs[i];
      int place =
          (int)
              ((Double.doubleToRawLongBits(log) * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - SEEN_BITS));
      if (seen[place] != log) {
        seen[place] = log;
        exponentials[place] = log == Double.NEGATIVE_INFINITY ? 0 : Math.exp(log - top);
      }
      double weight = exponentials[place];
      sum += weight;
      square += weight * weight;
      sums[i] = sum;
    }
    maxima[chunk] = top;
    squares[chunk] = square;
  }

  /** Adds up the sealed chunks. Returns the log of the mean weight. */
  double close() {
    max = Double.NEGATIVE_INFINITY;
    for (double top : maxima) {
      max = Math.max(max, top);
    }
    if (max == Double.NEGATIVE_INFINITY) {
      return max;
    }
    sumOfSquares = 0;
    for (int c = 0; c < chunks(); c++) {
      scales[c] = Math.exp(maxima[c] - max);
      before[c + 1] = cumulative(end(c) - 1);
      sumOfSquares += scales[c] * scales[c] * squares[c];
    }
    logMean = max + Math.log(total() / size);
    return logMean;
  }

  /** The log of a slot's weight over the mean weight. */
  double logRelative(int slot) {
    return logs[slot] - logMean;
  }

  double expectedOffspring(int slot) {
    return Math.exp(logs[slot] - max) * size / total();
  }

  private double total() {
    return before[chunks()];
  }

  double effectiveSampleSize() {
    return max == Double.NEGATIVE_INFINITY ? 0 : total() * total() / sumOfSquares;
  }

  /** Whether all weights are equal, so that resampling would change nothing. */
  boolean areEqual() {
    return total() == size;
  }

  private double cumulative(int slot) {
    int chunk = slot / CHUNK;
    return before[chunk] + scales[chunk] * sums[slot];
  }

  /**
   * Finds the ancestors of some slots, from points that rise from 0 to N. An ancestor is the first
   * slot whose running sum exceeds the point's share of the total. A zero weight does not raise the
   * sum, and points stay below the total, so rounding can never pick one.
   */
  void locate(int from, int to, IntToDoubleFunction points, int[] ancestors) {
    double stride = total() / size;
    double limit = Math.nextDown(total());
    int ancestor = search(Math.min(limit, points.applyAsDouble(from) * stride), 0, size - 1);
    double reached = cumulative(ancestor);
    for (int i = from; i < to; i++) {
      double point = points.applyAsDouble(i) * stride;
      point = point < limit ? point : limit;
      for (int steps = 1; reached <= point; steps++) {
        ancestor = steps < 16 ? ancestor + 1 : search(point, ancestor, size - 1);
        reached = cumulative(ancestor);
      }
      ancestors[i] = ancestor;
    }
  }

  /**
   * As {@link #locate}, for the points {@code slot + offset}. It marks where each ancestor's
   * offspring begin, which takes no branch that depends on the weights.
   */
  void locateEvenly(int from, int to, double offset, int[] ancestors) {
    double stride = total() / size;
    double limit = Math.nextDown(total());
    int first = search(Math.min(limit, (from + offset) * stride), 0, size - 1);
    int last = search(Math.min(limit, (to - 1 + offset) * stride), first, size - 1);
    Arrays.fill(ancestors, from, to, first);
    double perStride = 1 / stride;
    for (int ancestor = first; ancestor < last; ancestor++) {
      double reached = cumulative(ancestor);
      // The first slot whose point is not below this sum. The loops undo any rounding.
      int slot = (int) (reached * perStride - offset) + 1;
      while ((slot - 1 + offset) * stride >= reached) {
        slot--;
      }
      while ((slot + offset) * stride < reached) {
        slot++;
      }
      ancestors[slot] = ancestor + 1;
    }
    int highest = first;
    for (int slot = from; slot < to; slot++) {
      highest = Math.max(highest, ancestors[slot]);
      ancestors[slot] = highest;
    }
  }

  /**
   * Gives one slot by weight, for a number in [0, 1). A table of the slots at even steps of that
   * number leaves only a few to search (Chen and Asau, 1974).
   */
  DoubleToIntFunction drawing() {
    // A power of two, so that no step is rounded.
    int steps = Integer.highestOneBit(Math.max(1, size / 2));
    int[] slots = new int[steps + 1];
    int slot = 0;
    for (int step = 0; step <= steps; step++) {
      double point = pointAt((double) step / steps);
      while (cumulative(slot) <= point) {
        slot++;
      }
      slots[step] = slot;
    }
    return uniform -> {
      int step = (int) (uniform * steps);
      return search(pointAt(uniform), slots[step], slots[step + 1]);
    };
  }

  double pointAt(double share) {
    double point = share * total();
    return point < total() ? point : Math.nextDown(total());
  }

  /** The first slot in a range whose running sum exceeds the point. */
  int search(double point, int from, int to) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (cumulative(middle) > point) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
