package org.lockstep.inference;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Descriptive statistics of equally weighted numbers, which may be infinite. */
public final class Sample {
  private final double[] sorted;

  public Sample(double[] values) {
    sorted = values.clone();
    Arrays.sort(sorted);
  }

  public int size() {
    return sorted.length;
  }

  public DoubleStream values() {
    return Arrays.stream(sorted);
  }

  public double mean() {
    boolean constant = size() > 0 && sorted[0] == sorted[size() - 1];
    return constant ? sorted[0] : values().sum() / size();
  }

  /** With the divisor n - 1, so NaN for fewer than two values. */
  public double sd() {
    double mean = mean();
    return size() < 2
        ? Double.NaN
        : Math.sqrt(values().map(x -> (x - mean) * (x - mean)).sum() / (size() - 1));
  }

  /** Interpolated as R does by default (type 7). */
  public double quantile(double p) {
    if (size() == 0) {
      return Double.NaN;
    }
    double rank = p * (size() - 1);
    double low = sorted[(int) rank];
    double high = sorted[(int) Math.ceil(rank)];
    return Double.isInfinite(low) || low == high
        ? low
        : low + (rank - Math.floor(rank)) * (high - low);
  }

  /** Evenly spaced order statistics. */
  public double[] pick(int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> sorted[(int) ((i + 0.5) * sorted.length / count)])
        .toArray();
  }

  /** One over the chance that two draws are equal. */
  public double effectiveDistinct() {
    double pairs = 0;
    int run = 0;
    for (int i = 0; i < size(); i++) {
      run = i > 0 && sorted[i] == sorted[i - 1] ? run + 1 : 1;
      pairs += 2 * run - 1;
    }
    return (double) size() * size() / pairs;
  }
}
