package org.lockstep.cli;

import org.jspecify.annotations.Nullable;
import org.lockstep.support.Problem;
import picocli.CommandLine.Option;

/** The {@code --rho} option. */
final class RhoOption {
  @Option(
      names = "--rho",
      paramLabel = "P",
      converter = ShareConverter.class,
      description =
          "The share of the clade's living species that are in the tree, as 0.98, 87/89 or 98%% (default: 1).")
  private @Nullable Double rho;

  boolean isGiven() {
    return rho != null;
  }

  double share() {
    double share = rho == null ? 1 : rho;
    if (!(share > 0 && share <= 1)) {
      throw Problem.input(
          "--rho is the share of living species that the tree has, above 0 and at most 1");
    }
    return share;
  }
}
