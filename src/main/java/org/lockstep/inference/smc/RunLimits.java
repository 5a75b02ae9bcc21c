package org.lockstep.inference.smc;

import org.lockstep.runtime.interpreter.Limits;

/**
 * What stops a run that would never end.
 *
 * @param maxBarriers the most pauses in one run
 * @param maxAttempts the most tries that the alive filter makes for one particle at one barrier
 */
public record RunLimits(Limits limits, int maxBarriers, int maxAttempts) {
  public static final RunLimits DEFAULT = new RunLimits(Limits.DEFAULT, 1_000_000, 100_000);
}
