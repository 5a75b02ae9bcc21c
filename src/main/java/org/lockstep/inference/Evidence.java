package org.lockstep.inference;

import java.util.Arrays;

/**
 * Replicates pooled on the linear scale, where the estimate is unbiased.
 *
 * @param standardError of {@code log}, by the delta method; NaN for one replicate or zero evidence
 */
public record Evidence(double log, double standardError) {
  /** A replicate whose particles all died counts as zero; it is not dropped. */
  public static Evidence pool(double[] logEvidences) {
    double max = Arrays.stream(logEvidences).max().orElse(Double.NaN);
    if (!Double.isFinite(max)) {
      return new Evidence(max, Double.NaN);
    }
    Sample linear =
        new Sample(Arrays.stream(logEvidences).map(log -> Math.exp(log - max)).toArray());
    return new Evidence(
        max + Math.log(linear.mean()), linear.sd() / linear.mean() / Math.sqrt(linear.size()));
  }
}
