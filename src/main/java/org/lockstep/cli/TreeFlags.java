package org.lockstep.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lockstep.api.TreeSettings;
import org.lockstep.phylo.tree.TreeOptions;
import picocli.CommandLine.Option;

/** How to read tree files. */
final class TreeFlags {
  @Option(
      names = "--pick-tree",
      paramLabel = "WHICH",
      description = "Of a file's trees, the one with this name or number (default: the first).")
  private String pick = "";

  @Option(
      names = "--resolve-polytomies",
      description = "Split polytomies with branches of length zero.")
  private boolean resolvePolytomies;

  @Option(
      names = "--root-age",
      paramLabel = "AGE",
      description = "Rescale the tree so that its root has this age, in millions of years.")
  private @Nullable Double rootAge;

  @Option(
      names = "--tip-tolerance",
      paramLabel = "SHARE",
      converter = ShareConverter.class,
      description =
          "Let tips miss the present by this share of the root's age, as 0.02 or 2%% (default: what rounding explains, up to 0.5%%).")
  private @Nullable Double tipTolerance;

  @Option(
      names = "--fossils",
      description =
          "A tip that misses the present is a fossil. One on a branch of length zero is a sampled ancestor.")
  private boolean fossils;

  @Option(
      names = "--drop-tips",
      paramLabel = "TIP",
      split = ",",
      description = "Leave out these tips, with commas between.")
  private List<String> dropTips = new ArrayList<>();

  @Option(
      names = "--clade",
      paramLabel = "TIP",
      split = ",",
      description = "Keep only the descendants of these tips' common ancestor.")
  private List<String> clade = new ArrayList<>();

  TreeOptions options() {
    return new TreeOptions(
        pick, resolvePolytomies, rootAge, tipTolerance, fossils, dropTips, clade);
  }

  /** The same, for the commands that are built on the public API. */
  TreeSettings settings() {
    TreeSettings settings =
        new TreeSettings()
            .pickTree(pick)
            .resolvePolytomies(resolvePolytomies)
            .fossils(fossils)
            .dropTips(dropTips)
            .clade(clade);
    Optional.ofNullable(rootAge).ifPresent(settings::rootAge);
    Optional.ofNullable(tipTolerance).ifPresent(settings::tipTolerance);
    return settings;
  }
}
