package org.lockstep.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How precise the evidence should be, and how hard to try. */
final class PrecisionFlags {
  @Option(
      names = "--precision",
      paramLabel = "SE",
      description = "Add particles and runs until the log evidence has this standard error.")
  @Nullable Double target;

  @Option(
      names = "--max-effort",
      paramLabel = "N",
      converter = CountConverter.class,
      description =
          "Give up on the precision after so many particles in all (default: 160000 for a slow model, and up to 50000000 for a quick one).")
  private @Nullable Integer maxEffort;

  @Nullable Long maxEffort() {
    return maxEffort == null ? null : Long.valueOf(maxEffort);
  }
}
