package org.lockstep.phylo.rates;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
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

  /** The tips below it are those from {@code firstTip} to {@code lastTip}, which count from 0. */
  public record Branch(int parent, double older, double younger, int firstTip, int lastTip) {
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
      branches.add(new Branch(parent, older, age(node), names.size(), names.size()));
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
            new Branch(old.parent(), old.older(), old.younger(), old.firstTip(), last));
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
    return age == 0
        ? names.size()
        : (int) branches.stream().filter(b -> b.younger() < age && age <= b.older()).count();
  }
}
