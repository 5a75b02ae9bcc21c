package org.lockstep.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.data.Scalars;
import org.lockstep.language.value.Value;
import org.lockstep.study.input.GivenInput;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.input.SamplingFile;
import org.lockstep.support.Problem;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Workspace;
import picocli.CommandLine.Option;

/** The {@code --rho} option. */
final class RhoOption {
  @Option(
      names = "--rho",
      paramLabel = "P",
      description =
          "The share of the clade's living species that are in the tree, as 0.98, 87/89 or 98%% (default: 1). Or a file with a share for each clade.")
  private @Nullable String rho;

  /** Null unless the sampling is by clade. */
  @Nullable String file() {
    return rho != null && Workspace.onDisk().has(Path.of(rho)) && !rho.matches("[\\d./% ]*")
        ? rho
        : null;
  }

  /** Gives a model its tree, if there is one, and the sampling. */
  LoadedModel giveTo(LoadedModel model, @Nullable GivenInput tree) {
    String file = file();
    if (file != null && tree == null) {
      throw Problem.input(
          "sampling by clade needs a tree that has those clades; give --rho one share");
    }
    List<GivenInput> inputs =
        file != null && tree != null
            ? new SamplingFile(TextFiles.read(Path.of(file)), file).with(tree)
            : Stream.concat(
                    Stream.ofNullable(tree),
                    Stream.ofNullable(rho)
                        .map(given -> GivenInput.value("rho", new Value.Num(share()), "--rho")))
                .toList();
    LoadedModel bound = model;
    for (GivenInput input : inputs) {
      bound = bound.with(input);
    }
    return bound;
  }

  double share() {
    try {
      return rho == null || file() != null ? 1 : checked(Scalars.share(rho));
    } catch (Problem problem) {
      throw problem.detail().startsWith("--rho")
          ? problem
          : Problem.input("--rho: " + problem.detail() + ", and there is no file of that name");
    }
  }

  static double checked(double share) {
    if (!(share > 0 && share <= 1)) {
      throw Problem.input(
          "--rho is the share of living species that the tree has, above 0 and at most 1");
    }
    return share;
  }
}
