package org.lockstep.inference.estimate;

import java.util.Arrays;
import java.util.function.DoubleFunction;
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

  /** The highest power, at most 1, that leaves some weights worth so many equal ones. */
  public static double highestPower(double[] logs, double leastCount) {
    return highestPower(
        power -> Arrays.stream(logs).map(log -> power * log).toArray(), 0, leastCount);
  }

  /** The same for the log weights that each power gives, and never below {@code least}. */
  public static double highestPower(
      DoubleFunction<double[]> logsAt, double least, double leastCount) {
    if (effectiveCount(logsAt.apply(1)) >= leastCount) {
      return 1;
    }
    // A narrow posterior needs a tiny power, so the search is on the log scale.
    double low = Math.max(Math.log(least), -700);
    double high = 0;
    while (high - low > 0.02) {
      double middle = (low + high) / 2;
      if (effectiveCount(logsAt.apply(Math.exp(middle))) < leastCount) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return Math.exp(low);
  }

  /** How many equal weights these log weights are worth: their effective sample size. */
  public static double effectiveCount(double[] logs) {
    // Beside a huge log, the log of a sum would round to its largest term.
    double top = Arrays.stream(logs).max().orElse(0);
    double[] weights = Arrays.stream(logs).map(log -> Math.exp(log - top)).toArray();
    return Math.pow(Arrays.stream(weights).sum(), 2)
        / Arrays.stream(weights).map(weight -> weight * weight).sum();
  }
}
