package org.lockstep.inference.estimate;

import org.jspecify.annotations.Nullable;

/**
 * What one run found: an SMC run, one Markov chain, or all that it took to reach a precision.
 *
 * @param logEvidence {@code -inf} if all particles died; NaN for a chain or a failure
 * @param failure why it gave no result, or null
 * @param bottleneck null for a chain, and for a run that an earlier release stored
 */
public record Replicate(
    double logEvidence,
    double seconds,
    @Nullable String failure,
    Posterior posterior,
    @Nullable Bottleneck bottleneck,
    @Nullable ChainTrace trace,
    Checks checks) {
  /** Where a run's effective sample size was smallest, which is where they died if all did. */
  public record Bottleneck(String place, double effectiveSampleSize, int particles) {}

  public static Replicate failed(String failure, double seconds) {
    return new Replicate(Double.NaN, seconds, failure, Posterior.NONE, null, null, Checks.NONE);
  }

  public Replicate corrected(double logFactor) {
    return new Replicate(
        logEvidence + logFactor, seconds, failure, posterior, bottleneck, trace, checks);
  }

  public boolean allDied() {
    return logEvidence == Double.NEGATIVE_INFINITY;
  }
}
