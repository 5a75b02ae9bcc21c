package org.lockstep.cli;

import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.Value;
import org.lockstep.study.input.GivenInput;
import org.lockstep.study.input.LoadedModel;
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

  LoadedModel giveTo(LoadedModel model) {
    return rho == null
        ? model
        : model.with(GivenInput.value("rho", new Value.Num(share()), "--rho"));
  }

  double share() {
    return checked(rho == null ? 1 : rho);
  }

  static double checked(double share) {
    if (!(share > 0 && share <= 1)) {
      throw Problem.input(
          "--rho is the share of living species that the tree has, above 0 and at most 1");
    }
    return share;
  }
}
