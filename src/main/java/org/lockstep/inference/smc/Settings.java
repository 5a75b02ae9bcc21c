package org.lockstep.inference.smc;

import org.lockstep.language.analysis.Analysis;
import org.lockstep.runtime.interpreter.Limits;

/** How to infer. Everything here can change a result; the engine and the threads cannot. */
public record Settings(
    Method method, Analysis analysis, int particles, Resampling resampling, RunLimits caps) {
  /** The alive filter's estimate is only unbiased if it draws every ancestor independently. */
  public Settings {
    resampling = method == Method.ALIVE ? Resampling.DEFAULT : resampling;
  }

  public static Settings of(Method method, int particles) {
    return new Settings(method, Analysis.CONTEXT, particles, Resampling.DEFAULT, RunLimits.DEFAULT);
  }

  public Limits limits() {
    return caps.limits();
  }

  Settings solvedAt(double fineness) {
    Limits limits = new Limits(limits().maxSteps(), limits().maxDepth(), fineness);
    return new Settings(
        method,
        analysis,
        particles,
        resampling,
        new RunLimits(limits, caps.maxBarriers(), caps.maxAttempts()));
  }

  public Settings with(Method other, int count, Resampling when) {
    return new Settings(other, analysis, count, when, caps);
  }
}
