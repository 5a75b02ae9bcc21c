package org.lockstep.runtime.interpreter;

/**
 * What stops a runaway model, and how hard its solvers work.
 *
 * @param maxSteps the most steps (calls, or a few list items built) that one particle may make
 *     between two pauses
 * @param maxDepth the most calls that may wait for a result in one particle
 * @param fineness that of {@link Extension.Meter#fineness}
 */
public record Limits(long maxSteps, int maxDepth, double fineness) {
  public static final Limits DEFAULT = new Limits(100_000_000L, 4_000_000);

  public Limits(long maxSteps, int maxDepth) {
    this(maxSteps, maxDepth, 1);
  }
}
