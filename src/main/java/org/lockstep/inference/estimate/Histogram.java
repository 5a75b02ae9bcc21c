package org.lockstep.inference.estimate;

import java.util.Arrays;
import java.util.List;

/** Bins of equal width from {@code low}, with heights that integrate to 1. */
public record Histogram(double low, double width, List<Double> densities) {
  private static final int MOST_BINS = 60;

  /** Whole numbers get bins centred on them. Values that are not finite are left out. */
  public static Histogram of(Sample sample) {
    double[] values = sample.values().filter(Double::isFinite).toArray();
    if (values.length == 0) {
      return new Histogram(0, 1, List.of());
    }
    double span = values[values.length - 1] - values[0];
    boolean whole = span == 0 || Arrays.stream(values).allMatch(x -> x == Math.rint(x));
    double width =
        whole
            ? Math.ceil((span + 1) / MOST_BINS)
            : span / Math.min(MOST_BINS, Math.ceil(Math.sqrt(values.length)));
    double low = whole ? values[0] - 0.5 : values[0];
    double[] densities =
        new double[Math.max(1, (int) Math.ceil((values[values.length - 1] - low) / width - 1e-9))];
    for (double x : values) {
      densities[Math.min(densities.length - 1, (int) ((x - low) / width))] +=
          1 / width / values.length;
    }
    return new Histogram(low, width, Arrays.stream(densities).boxed().toList());
  }

  public double edge(int bin) {
    return low + bin * width;
  }

  /** The density along straight lines between the middles of the bins, and 0 outside them all. */
  public double interpolate(double x) {
    if (x < low || x > edge(densities.size())) {
      return 0;
    }
    double place = Math.max(0, Math.min(densities.size() - 1, (x - low) / width - 0.5));
    double left = densities.get((int) place);
    return left + (place - Math.floor(place)) * (densities.get((int) Math.ceil(place)) - left);
  }
}
