package org.lockstep.phylo.fit;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.Subtrees;

/**
 * The statistics of one tree, without its fossils. A tree of two tips has no gamma and no
 * imbalance, and gives NaN.
 *
 * @param gamma that of Pybus and Harvey (2000)
 * @param imbalance Colless's index less its mean under equal rates, per tip. The plain index would
 *     mostly tell a tree's size.
 * @param lineages at evenly spaced times from the root to the present
 */
public record TreeShape(int tips, double gamma, double imbalance, List<Integer> lineages) {
  static final int TIMES = 101;

  public static TreeShape of(Value tree) {
    BranchList whole = BranchList.of(tree);
    List<BranchList.Branch> tips =
        whole.branches().stream().filter(BranchList.Branch::isTip).toList();
    int living = whole.lineagesAt(0);
    if (living < 2) {
      return new TreeShape(living, Double.NaN, Double.NaN, Collections.nCopies(TIMES, 1));
    }
    BranchList outline =
        living == tips.size()
            ? whole
            : BranchList.of(Subtrees.keep(tree, tip -> !tips.get(tip).isFossil()).orElseThrow());
    // The times since the root of all other splits.
    double[] splits =
        outline.branches().stream()
            .filter(branch -> !branch.isTip())
            .mapToDouble(branch -> outline.age() - branch.younger())
            .sorted()
            .toArray();
    return new TreeShape(
        living,
        gamma(splits, outline.age()),
        splits.length == 0 ? Double.NaN : imbalance(outline),
        lineages(splits, whole.age() - outline.age(), whole.age()));
  }

  /** Under pure birth, the share of the tree's length that lies before each split is uniform. */
  private static double gamma(double[] splits, double age) {
    double length = 0;
    double before = 0;
    for (int i = 0; i <= splits.length; i++) {
      before += length;
      length += (i + 2) * ((i < splits.length ? splits[i] : age) - (i > 0 ? splits[i - 1] : 0));
    }
    return (before / splits.length / length - 0.5) * Math.sqrt(12.0 * splits.length);
  }

  private static double imbalance(BranchList tree) {
    int tips = tree.names().size();
    List<BranchList.Branch> branches = tree.branches();
    // A split's left side follows it in the list.
    double index = Math.abs(tips - 2 * branches.get(0).tips());
    for (int i = 0; i < branches.size(); i++) {
      if (!branches.get(i).isTip()) {
        index += Math.abs(branches.get(i).tips() - 2 * branches.get(i + 1).tips());
      }
    }
    double mean =
        tips % 2 + tips * IntStream.rangeClosed(2, tips / 2).mapToDouble(k -> 1.0 / k).sum();
    return (index - mean) / tips;
  }

  private static List<Integer> lineages(double[] splits, double first, double age) {
    int[] counts = new int[TIMES];
    counts[0] = 1;
    DoubleStream.concat(DoubleStream.of(0), Arrays.stream(splits))
        .forEach(
            split ->
                counts[
                    Math.min(TIMES - 1, (int) Math.ceil((first + split) / age * (TIMES - 1)))]++);
    Arrays.parallelPrefix(counts, Integer::sum);
    return Arrays.stream(counts).boxed().toList();
  }
}
