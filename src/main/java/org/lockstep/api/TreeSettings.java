package org.lockstep.api;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.phylo.tree.TreeOptions;

/**
 * How {@link Model#withFile(String, java.nio.file.Path, TreeSettings)} reads a tree. Each method is
 * the flag of the same name, and returns this object. Values are checked when a file is read.
 */
public final class TreeSettings {
  private String pick = "";
  private boolean resolvePolytomies;
  private @Nullable Double rootAge;
  private @Nullable Double tipTolerance;
  private boolean fossils;
  private List<String> dropTips = List.of();
  private List<String> clade = List.of();

  /** The first tree, as the file has it. */
  public TreeSettings() {}

  /** The name of one of the file's trees, or its number from 1. */
  public TreeSettings pickTree(String nameOrNumber) {
    pick = nameOrNumber;
    return this;
  }

  /** Whether to split polytomies with branches of length zero. */
  public TreeSettings resolvePolytomies(boolean resolve) {
    resolvePolytomies = resolve;
    return this;
  }

  /** Rescales the tree so that its root has this age. */
  public TreeSettings rootAge(double age) {
    rootAge = age;
    return this;
  }

  /** Lets tips miss the present by this share of the root's age. */
  public TreeSettings tipTolerance(double share) {
    tipTolerance = share;
    return this;
  }

  /** Whether a tip that misses the present is a fossil. */
  public TreeSettings fossils(boolean read) {
    fossils = read;
    return this;
  }

  /** Leaves out the tips of these names. */
  public TreeSettings dropTips(List<String> names) {
    dropTips = List.copyOf(names);
    return this;
  }

  /** Keeps only the descendants of these tips' common ancestor. */
  public TreeSettings clade(List<String> names) {
    clade = List.copyOf(names);
    return this;
  }

  TreeOptions options() {
    return new TreeOptions(
        pick, resolvePolytomies, rootAge, tipTolerance, fossils, dropTips, clade);
  }
}
