package org.lockstep.inference;

/**
 * The weights at one barrier, and systematic resampling from them.
 *
 * <p>Slots form chunks of a fixed size. Each chunk is summed on its own scale by whichever thread
 * ran it, and the chunks are then added in order. So the serial work is small, and no bit depends
 * on the number of threads.
 */
final class Weights {
  static final int CHUNK = 512;

  private final int size;

  /** A slot's log weight, and once its chunk is sealed the running sum within that chunk. */
  private final double[] values;

  private final double[] maxima;
  private final double[] squares;
  private final double[] scales;

  /** The sum of all earlier chunks; the last entry is the total. */
  private final double[] before;

  private double max;
  private double sumOfSquares;

  Weights(int size) {
    this.size = size;
    int chunks = (size - 1) / CHUNK + 1;
    values = new double[size];
    maxima = new double[chunks];
    squares = new double[chunks];
    scales = new double[chunks];
    before = new double[chunks + 1];
  }

  int chunks() {
    return maxima.length;
  }

  int end(int chunk) {
    return Math.min(size, (chunk + 1) * CHUNK);
  }

  void set(int slot, double logWeight) {
    values[slot] = logWeight;
  }

  /** Sums a chunk whose slots have all been set. */
  void seal(int chunk) {
    int end = end(chunk);
    double top = Double.NEGATIVE_INFINITY;
    for (int i = chunk * CHUNK; i < end; i++) {
      top = values[i] > top ? values[i] : top;
    }
    double sum = 0;
    double square = 0;
    double lastLog = top;
    double last = 1;
    for (int i = chunk * CHUNK; i < end; i++) {
      double log = values[i];
      if (log != Double.NEGATIVE_INFINITY) {
        if (log != lastLog) {
          lastLog = log;
          last = Math.exp(log - top);
        }
        sum += last;
        square += last * last;
      }
      values[i] = sum;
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
    return max + Math.log(total() / size);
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
    return before[chunk] + scales[chunk] * values[slot];
  }

  /**
   * Finds the ancestors of one chunk of offspring, for an offset in [0, 1). An ancestor is the
   * first slot whose running sum exceeds the offspring's point. A zero weight does not raise the
   * sum, and points stay below the total, so rounding can never pick one.
   *
   * @return how many ancestors have their first offspring in this chunk
   */
  int resample(int chunk, double offset, int[] ancestors) {
    int start = chunk * CHUNK;
    int end = end(chunk);
    if (areEqual()) {
      for (int i = start; i < end; i++) {
        ancestors[i] = i;
      }
      return end - start;
    }
    double stride = total() / size;
    double limit = Math.nextDown(total());
    int ancestor = search(Math.min(limit, (Math.max(start - 1, 0) + offset) * stride), 0);
    int survivors = start == 0 ? 1 : 0;
    double reached = cumulative(ancestor);
    for (int i = start; i < end; i++) {
      double point = (i + offset) * stride;
      point = point < limit ? point : limit;
      if (reached <= point) {
        survivors++;
        int steps = 0;
        do {
          ancestor = ++steps < 16 ? ancestor + 1 : search(point, ancestor);
          reached = cumulative(ancestor);
        } while (reached <= point);
      }
      ancestors[i] = ancestor;
    }
    return survivors;
  }

  private int search(double point, int from) {
    int low = from;
    int high = size - 1;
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
