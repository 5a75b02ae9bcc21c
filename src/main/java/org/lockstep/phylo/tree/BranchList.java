package org.lockstep.phylo.tree;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;

/**
 * A tree as a list of its branches, in the order in which its text opens them: a branch, then all
 * of its left side, then all of its right. The root has no branch.
 *
 * @param names of the tips, from left to right
 */
public record BranchList(List<Branch> branches, List<String> names) {
  /** In place of a parent's index. */
  public static final int ROOT = -1;

  /** The field by which a split or a tip gives its clade, with its stem, a sampling of its own. */
  public static final String SAMPLING = "sampling";

  /**
   * The tips below it are those from {@code firstTip} to {@code lastTip}, which count from 0.
   *
   * @param sampling that of its clade, or NaN if the tree gives it none
   */
  public record Branch(
      int parent, double older, double younger, int firstTip, int lastTip, double sampling) {
    public boolean isFossil() {
      return isTip() && younger > 0;
    }

    /** A fossil on a branch of no length lies on the lineage itself. */
    public boolean isSampledAncestor() {
      return isFossil() && older == younger;
    }

    public boolean isTip() {
      return firstTip == lastTip;
    }

    public int tips() {
      return lastTip - firstTip + 1;
    }

    public double length() {
      return older - younger;
    }
  }

  /** The value must be a tree. */
  public static BranchList of(Value tree) {
    List<Branch> branches = new ArrayList<>();
    List<String> names = new ArrayList<>();
    Deque<Map.Entry<Integer, Value>> rest = new ArrayDeque<>();
    addSides(rest, ROOT, tree);
    while (!rest.isEmpty()) {
      int parent = rest.element().getKey();
      Value node = rest.pop().getValue();
      double older = parent == ROOT ? age(tree) : branches.get(parent).younger();
      double age = age(node);
      double sampling =
          ((RecordValue) node).get(SAMPLING) instanceof Value.Num own
              ? own.value()
              : parent == ROOT ? Double.NaN : branches.get(parent).sampling();
      branches.add(new Branch(parent, older, age, names.size(), names.size(), sampling));
      if (Values.bool(RecordValue.field(node, "isLeaf"))) {
        names.add(((RecordValue) node).get("name") instanceof Value.Str name ? name.value() : "");
      } else {
        addSides(rest, branches.size() - 1, node);
      }
    }
    for (int i = branches.size() - 1; i >= 0; i--) {
      Branch child = branches.get(i);
      if (child.parent() != ROOT) {
        Branch old = branches.get(child.parent());
        int last = Math.max(old.lastTip(), child.lastTip());
        branches.set(
            child.parent(),
            new Branch(
                old.parent(), old.older(), old.younger(), old.firstTip(), last, old.sampling()));
      }
    }
    return new BranchList(List.copyOf(branches), List.copyOf(names));
  }

  private static void addSides(Deque<Map.Entry<Integer, Value>> rest, int branch, Value split) {
    rest.push(Map.entry(branch, RecordValue.field(split, "right")));
    rest.push(Map.entry(branch, RecordValue.field(split, "left")));
  }

  private static double age(Value node) {
    return Values.number(RecordValue.field(node, "age"));
  }

  public double age() {
    return branches.get(0).older();
  }

  /** Of all its branches together. */
  public double length() {
    return branches.stream().mapToDouble(Branch::length).sum();
  }

  /** How many lineages of the tree there are just after an age. */
  public int lineagesAt(double age) {
    return (int)
        branches.stream()
            .filter(
                b -> age == 0 ? b.isTip() && !b.isFossil() : b.younger() < age && age <= b.older())
            .count();
  }

  /**
   * The branch that begins where this one ends, on its left. For {@link #ROOT}, the root's left
   * branch.
   */
  public int left(int branch) {
    return branch + 1;
  }

  public int right(int branch) {
    return branch + 2 * branches.get(branch + 1).tips();
  }

  /**
   * The branch above the last common ancestor of the tips from {@code first} to {@code last}, or
   * {@link #ROOT}.
   */
  public int above(int first, int last) {
    int branch = ROOT;
    while (branch == ROOT || !branches.get(branch).isTip()) {
      int side = first <= branches.get(left(branch)).lastTip() ? left(branch) : right(branch);
      if (last > branches.get(side).lastTip()) {
        break;
      }
      branch = side;
    }
    return branch;
  }

  /** The same for tips of these names. Throws a {@link ValueException} if it lacks one. */
  public int above(List<String> members) {
    TipNames tips = new TipNames(names);
    IntSummaryStatistics places = new IntSummaryStatistics();
    for (String name : members) {
      if (tips.find(name) < 0) {
        throw new ValueException(tips.lacks(name));
      }
      places.accept(tips.find(name));
    }
    return members.isEmpty() ? ROOT : above(places.getMin(), places.getMax());
  }

  /**
   * Its living tips over all the species that they stand for, given the sampling on each branch.
   */
  public double overallSampling(IntToDoubleFunction sampling) {
    return 1
        / IntStream.range(0, branches.size())
            .filter(i -> branches.get(i).isTip() && !branches.get(i).isFossil())
            .mapToDouble(i -> 1 / sampling.applyAsDouble(i))
            .average()
            .orElse(1);
  }
}
