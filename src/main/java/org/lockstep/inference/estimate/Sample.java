package org.lockstep.inference.estimate;

import java.util.Arrays;
import java.util.List;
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

  /** At most so many evenly spaced values of a series, in its order. */
  public static double[] thin(double[] series, int most) {
    return series.length <= most
        ? series
        : evenIndices(most, series.length).mapToDouble(i -> series[i]).toArray();
  }

  /** So many evenly spaced indices below {@code size}, from 0. */
  public static IntStream evenIndices(int count, int size) {
    return IntStream.range(0, count).map(i -> (int) ((long) i * size / count));
  }

  /** At most so many of some items, evenly spaced. */
  public static <T> List<T> thin(List<T> items, int most) {
    return evenIndices(Math.min(most, items.size()), items.size()).mapToObj(items::get).toList();
  }
}
