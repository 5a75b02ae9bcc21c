package org.lockstep.interpreter;

/**
 * What stops a runaway model.
 *
 * @param maxSteps the most function calls that one particle may make between two pauses
 * @param maxDepth the most calls that may wait for a result in one particle
 */
public record Limits(long maxSteps, int maxDepth) {
  public static final Limits DEFAULT = new Limits(200_000_000L, 4_000_000);
}
