package org.lockstep.cli;

import java.time.Duration;
import org.lockstep.api.Options;
import org.lockstep.inference.smc.RunLimits;
import org.lockstep.runtime.interpreter.Limits;
import picocli.CommandLine.Option;

/** What stops a runaway model. */
final class LimitFlags {
  @Option(
      names = "--max-steps",
      paramLabel = "N",
      description = "Steps of one particle between pauses (default: ${DEFAULT-VALUE}).")
  private long maxSteps = Limits.DEFAULT.maxSteps();

  @Option(
      names = "--max-depth",
      paramLabel = "N",
      converter = CountConverter.class,
      description = "Calls waiting for a result (default: ${DEFAULT-VALUE}).")
  private int maxDepth = Limits.DEFAULT.maxDepth();

  @Option(
      names = "--max-barriers",
      paramLabel = "N",
      converter = CountConverter.class,
      description = "Pauses in one run, or draws under mcmc (default: ${DEFAULT-VALUE}).")
  private int maxBarriers = RunLimits.DEFAULT.maxBarriers();

  @Option(
      names = "--max-attempts",
      paramLabel = "N",
      converter = CountConverter.class,
      description = "The alive filter's tries for one particle (default: ${DEFAULT-VALUE}).")
  private int maxAttempts = RunLimits.DEFAULT.maxAttempts();

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give up after this long (default: no limit).")
  private double timeout = Double.POSITIVE_INFINITY;

  void applyTo(Options options) {
    options
        .maxSteps(maxSteps)
        .maxDepth(maxDepth)
        .maxBarriers(maxBarriers)
        .maxAttempts(maxAttempts)
        .timeout(Duration.ofNanos(Math.round(timeout * 1e9)));
  }
}
