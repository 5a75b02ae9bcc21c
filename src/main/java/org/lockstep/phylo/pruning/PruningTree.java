package org.lockstep.phylo.pruning;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.tree.BranchList;

/**
 * A tree as a list of its splits, each after its daughters. The larger daughter's clade comes
 * first, so a pass from the tips holds the results of only about log n clades at a time.
 */
public final class PruningTree {
  /** In place of a daughter's index. */
  public static final int TIP = -1;

  private static final int MOST_SPLITS = 5_000_000;
  private static final Memo<Identity, PruningTree> KNOWN = new Memo<>(64);

  /**
   * A speciation.
   *
   * @param left the index of a daughter split, or {@link #TIP}
   * @param stemAge the parent's age; for the root, its own
   * @param size how many splits the clade has, with this one
   * @param length of the clade's branches, with its stem
   * @param leftBranch the number of the branch to {@code left}. Branches count from 0 in the order
   *     in which the tree's own text opens them, so each comes before its descendants.
   * @param part the part of the tree that its stem is in. Parts differ in their sampling, and the
   *     backbone is 0.
   */
  public record Split(
      double age,
      int left,
      int right,
      double stemAge,
      int size,
      double length,
      int leftBranch,
      int rightBranch,
      int part) {}

  /** Comparing trees by content would take as long as reading them. */
  private record Identity(Value tree) {
    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(Object other) {
      return other instanceof Identity identity && identity.tree == tree;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(tree);
    }
  }

  private static final class Node {
    final Value value;
    final double age;
    final double stemAge;
    final boolean writtenFirst;
    final List<Node> daughters = new ArrayList<>(2);
    int size = 1;
    int depth = 1;
    int index;
    int branch = -1;
    double length;

    Node(Value value, double stemAge, boolean writtenFirst) {
      this.value = value;
      this.age = ageOf(value);
      this.stemAge = stemAge;
      this.writtenFirst = writtenFirst;
    }

    int daughter(int which) {
      return which < daughters.size() ? daughters.get(which).index : TIP;
    }

    /** Needs its own number. Returns those of its two branches, in the order of its daughters. */
    int[] numberBranches() {
      int second = branch + 2;
      for (Node daughter : daughters) {
        second += daughter.writtenFirst ? 2 * daughter.size : 0;
      }
      for (Node daughter : daughters) {
        daughter.branch = daughter.writtenFirst ? branch + 1 : second;
      }
      return daughters.isEmpty() || daughters.get(0).writtenFirst
          ? new int[] {branch + 1, second}
          : new int[] {second, branch + 1};
    }
  }

  private final List<Split> splits;
  private final int depth;
  private final int[] partOf;

  /**
   * The sampling of each part, and how many tips it has. The backbone's is NaN, since each call
   * gives it.
   */
  private final List<Double> samplings = new ArrayList<>(List.of(Double.NaN));

  private final int[] tipsIn;

  private PruningTree(Value tree) {
    List<Node> nodes = parentsFirst(tree);
    List<BranchList.Branch> all = BranchList.of(tree).branches();
    all.stream()
        .map(BranchList.Branch::sampling)
        .distinct()
        .filter(share -> !share.isNaN())
        .forEach(samplings::add);
    if (samplings.stream().anyMatch(share -> share <= 0 || share > 1)) {
      throw new ValueException("a clade's sampling must be above 0 and at most 1");
    }
    partOf = all.stream().mapToInt(branch -> samplings.indexOf(branch.sampling())).toArray();
    tipsIn = new int[samplings.size()];
    IntStream.range(0, partOf.length)
        .filter(i -> all.get(i).isTip())
        .forEach(i -> tipsIn[partOf[i]]++);
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Node node = nodes.get(i);
      node.daughters.sort((a, b) -> b.size - a.size);
      node.length = node.stemAge - node.age + (2 - node.daughters.size()) * node.age;
      for (Node daughter : node.daughters) {
        node.size += daughter.size;
        node.depth = Math.max(node.depth, daughter.depth + 1);
        node.length += daughter.length;
      }
    }
    Split[] ordered = new Split[nodes.size()];
    nodes.get(0).index = nodes.size() - 1;
    for (Node node : nodes) {
      int last = node.index - node.size;
      for (Node daughter : node.daughters) {
        last += daughter.size;
        daughter.index = last;
      }
      int[] branches = node.numberBranches();
      ordered[node.index] =
          new Split(
              node.age,
              node.daughter(0),
              node.daughter(1),
              node.stemAge,
              node.size,
              node.length,
              branches[0],
              branches[1],
              node.branch < 0 ? 0 : partOf[node.branch]);
    }
    splits = List.of(ordered);
    depth = nodes.get(0).depth;
  }

  /** The same value gives the same object for as long as it is in use. */
  public static PruningTree of(Value tree, Meter meter) {
    return KNOWN.get(new Identity(tree), key -> new PruningTree(tree), meter);
  }

  private static List<Node> parentsFirst(Value tree) {
    if (isLeaf(tree) || !(ageOf(tree) > 0 && Double.isFinite(ageOf(tree)))) {
      throw new ValueException("the tree needs two tips or more, and a root with a positive age");
    }
    List<Node> nodes = new ArrayList<>(List.of(new Node(tree, ageOf(tree), true)));
    for (int i = 0; i < nodes.size(); i++) {
      Node node = nodes.get(i);
      for (String side : List.of("left", "right")) {
        Value daughter = RecordValue.field(node.value, side);
        double age = ageOf(daughter);
        if (isLeaf(daughter) && age > 0) {
          throw new ValueException(
              "this model cannot take fossils: the tree's tips must have age 0. Use fbd or another model on observeProcess, or leave them out with --drop-tips");
        } else if (isLeaf(daughter) ? age != 0 : !(age >= 0 && age <= node.age)) {
          throw new ValueException(
              "the tree's tips must have age 0, and no split may be older than its parent");
        }
        if (!isLeaf(daughter)) {
          Node split = new Node(daughter, node.age, side.equals("left"));
          node.daughters.add(split);
          nodes.add(split);
        }
      }
      if (nodes.size() > MOST_SPLITS) {
        throw new ValueException("the tree has more than " + MOST_SPLITS + " tips");
      }
    }
    return nodes;
  }

  private static boolean isLeaf(Value node) {
    return Values.bool(RecordValue.field(node, "isLeaf"));
  }

  private static double ageOf(Value node) {
    return Values.number(RecordValue.field(node, "age"));
  }

  /** The root is last. */
  public List<Split> splits() {
    return splits;
  }

  public Split root() {
    return splits.get(splits.size() - 1);
  }

  public double age() {
    return root().age();
  }

  public int parts() {
    return samplings.size();
  }

  public int part(int branch) {
    return partOf[branch];
  }

  /** That of a part, if the backbone's is {@code rho}. */
  public double sampling(int part, double rho) {
    return part == 0 ? rho : samplings.get(part);
  }

  /** Its tips over all the species that they stand for. */
  public double overallSampling(double rho) {
    return parts() == 1
        ? rho
        : (splits.size() + 1)
            / IntStream.range(0, parts())
                .mapToDouble(part -> tipsIn[part] / sampling(part, rho))
                .sum();
  }

  /** The most splits on a path from the root to a tip. */
  public int depth() {
    return depth;
  }

  /** How a solver carries the density of a clade, an {@code L}, toward the root. */
  public interface Pass<L> {
    /** The density of a tip's lineage at its parent's age. */
    L tip(double age, int part);

    /** The density at the top of a split's stem. A cherry's two may be the same object. */
    L stem(Split split, L left, L right);

    /** The log likelihood, from the densities of the root's lineages. */
    double root(L left, L right);
  }

  public <L> double prune(Pass<L> pass) {
    List<L> waiting = new ArrayList<>();
    for (int i = 0; ; i++) {
      Split split = splits.get(i);
      L right =
          split.right() == TIP
              ? pass.tip(split.age(), partOf[split.rightBranch()])
              : waiting.remove(waiting.size() - 1);
      int part = partOf[split.leftBranch()];
      L left =
          split.left() != TIP
              ? waiting.remove(waiting.size() - 1)
              : part == partOf[split.rightBranch()] ? right : pass.tip(split.age(), part);
      if (i == splits.size() - 1) {
        return pass.root(left, right);
      }
      waiting.add(pass.stem(split, left, right));
    }
  }
}
