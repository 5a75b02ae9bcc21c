package org.lockstep.inference;

import org.lockstep.analysis.Analysis;
import org.lockstep.interpreter.Limits;

/**
 * How to infer. Everything here can change a result; the engine and the threads cannot.
 *
 * @param maxBarriers stops a model that pauses for ever
 */
public record Settings(
    Method method, Analysis analysis, int particles, Limits limits, int maxBarriers) {
  public static final int DEFAULT_MAX_BARRIERS = 1_000_000;

  public static Settings of(Method method, int particles) {
    return new Settings(method, Analysis.CONTEXT, particles, Limits.DEFAULT, DEFAULT_MAX_BARRIERS);
  }
}
