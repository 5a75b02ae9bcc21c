package org.lockstep.phylo.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.Value;
import org.lockstep.support.Problem;

/**
 * How to read a tree file.
 *
 * @param pick the name of one of its trees, or that tree's number from 1; empty for the first
 * @param rootAge the age to which the tree is rescaled, or null to keep the file's
 * @param tipTolerance how far a tip may miss the present, as a share of the root's age, or null for
 *     what the printed digits explain
 * @param fossils whether a tip that misses the present is a fossil, and not an error
 * @param dropTips the names of tips to leave out
 * @param clade unless empty, only the descendants of these tips' common ancestor are kept
 */
public record TreeOptions(
    String pick,
    boolean resolvePolytomies,
    @Nullable Double rootAge,
    @Nullable Double tipTolerance,
    boolean fossils,
    List<String> dropTips,
    List<String> clade) {
  public static final TreeOptions DEFAULT = new TreeOptions("", false);

  public TreeOptions {
    rootAge = rootAge == null ? null : checkedRootAge(rootAge);
    tipTolerance = tipTolerance == null ? null : checkedTolerance(tipTolerance);
  }

  public TreeOptions(String pick, boolean resolvePolytomies) {
    this(pick, resolvePolytomies, null, null, false, List.of(), List.of());
  }

  TreeOptions picking(int number) {
    return new TreeOptions(
        String.valueOf(number), resolvePolytomies, rootAge, tipTolerance, fossils, dropTips, clade);
  }

  public static double checkedRootAge(double age) {
    if (!(age > 0 && Double.isFinite(age))) {
      throw Problem.input("the root age must be a number above 0, but is " + Value.Num.format(age));
    }
    return age;
  }

  public static double checkedTolerance(double share) {
    if (!(share >= 0 && share < 1)) {
      throw Problem.input(
          "the tip tolerance is a share of the root's age, such as 0.02 or 2%, but is "
              + Value.Num.format(share));
    }
    return share;
  }

  /** Whether it sets anything that means nothing without a tree. */
  public boolean needsTree() {
    return rootAge != null
        || tipTolerance != null
        || fossils
        || !dropTips.isEmpty()
        || !clade.isEmpty();
  }
}
