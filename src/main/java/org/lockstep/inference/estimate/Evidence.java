package org.lockstep.inference.estimate;

import java.util.Arrays;
import org.lockstep.language.value.LogSum;

/**
 * Replicates pooled on the linear scale, where the estimate is unbiased.
 *
 * @param standardError of {@code log}, by the delta method; NaN for one replicate or zero evidence
 */
public record Evidence(double log, double standardError) {
  public static final Evidence NONE = new Evidence(Double.NaN, Double.NaN);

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

  /** The log of a sum, from the logs of its terms. */
  public static double logSum(double[] logs) {
    return LogSum.of(logs);
  }

  /** How many equal weights these log weights are worth: their effective sample size. */
  public static double effectiveCount(double[] logs) {
    double total = logSum(logs);
    return 1 / Arrays.stream(logs).map(log -> Math.exp(2 * (log - total))).sum();
  }
}
