package org.lockstep.phylo.dna;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.tree.TreeRecords;

/**
 * A dated tree in arrays, to be changed and turned back into records. Tips come first, in the order
 * of their names. Clades that do not change keep their records, which is how a likelihood knows
 * them.
 */
final class MovableTree {
  static final int NONE = -1;

  final int tips;
  final double[] ages;
  final int[] parents;
  final int[] lefts;
  final int[] rights;
  int root;
  private final @Nullable Value[] records;
  private final int[] firstTips;
  private int splits;

  /** With no split yet. */
  MovableTree(List<Value> tipRecords) {
    tips = tipRecords.size();
    int nodes = 2 * tips - 1;
    ages = new double[nodes];
    parents = new int[nodes];
    lefts = new int[nodes];
    rights = new int[nodes];
    records = tipRecords.toArray(new Value[nodes]);
    firstTips = new int[nodes];
    Arrays.setAll(firstTips, i -> i);
  }

  /** Null unless it is a tree of just these living tips. */
  static @Nullable MovableTree of(Value tree, List<Value> tipRecords, Map<Value, Integer> places) {
    MovableTree read = new MovableTree(tipRecords);
    List<Value> nodes = new ArrayList<>(read.ages.length);
    nodes.add(tree);
    for (int i = 0; i < nodes.size(); i++) {
      if (!Values.bool(RecordValue.field(nodes.get(i), "isLeaf"))) {
        nodes.add(RecordValue.field(nodes.get(i), "left"));
        nodes.add(RecordValue.field(nodes.get(i), "right"));
      }
    }
    if (nodes.size() != read.ages.length) {
      return null;
    }
    int[] numbers = new int[nodes.size()];
    BitSet seen = new BitSet();
    for (int i = nodes.size() - 1, children = nodes.size(); i >= 0; i--) {
      Value node = nodes.get(i);
      double age = Values.number(RecordValue.field(node, "age"));
      if (Values.bool(RecordValue.field(node, "isLeaf"))) {
        numbers[i] = places.getOrDefault(RecordValue.field(node, "name"), NONE);
        if (numbers[i] == NONE || age != 0 || seen.get(numbers[i])) {
          return null;
        }
        seen.set(numbers[i]);
      } else {
        children -= 2;
        numbers[i] = read.join(numbers[children], numbers[children + 1], age);
      }
      read.records[numbers[i]] = node;
    }
    return read;
  }

  /** Adds a split, which is the root until there is another. */
  int join(int left, int right, double age) {
    root = tips + splits++;
    ages[root] = age;
    lefts[root] = left;
    rights[root] = right;
    parents[left] = root;
    parents[right] = root;
    parents[root] = NONE;
    return root;
  }

  /** Whether no split is younger than its daughters. */
  boolean isOrdered() {
    for (int node = tips; node < ages.length; node++) {
      if (!(ages[node] >= ages[lefts[node]]
          && ages[node] >= ages[rights[node]]
          && ages[node] < Double.POSITIVE_INFINITY)) {
        return false;
      }
    }
    return true;
  }

  /** The ages of the splits, the youngest first. */
  double[] splitAges() {
    double[] sorted = Arrays.copyOfRange(ages, tips, ages.length);
    Arrays.sort(sorted);
    return sorted;
  }

  int sister(int node) {
    return lefts[parents[node]] + rights[parents[node]] - node;
  }

  /** Puts a node in the place of another below its parent, or as the root. */
  void replace(int parent, int old, int node) {
    parents[node] = parent;
    if (parent == NONE) {
      root = node;
    } else if (lefts[parent] == old) {
      lefts[parent] = node;
    } else {
      rights[parent] = node;
    }
  }

  /** Takes a node's parent off its branch, and puts it on the branch above {@code target}. */
  void regraft(int node, int target) {
    int parent = parents[node];
    int sister = sister(node);
    if (target != sister) {
      replace(parents[parent], parent, sister);
      replace(parents[target], target, parent);
      replace(parent, sister, target);
    }
  }

  /**
   * The nodes within a clade, itself included, whose branches would cross an age if its own had no
   * upper end.
   */
  List<Integer> crossing(int top, double age) {
    List<Integer> found = new ArrayList<>();
    Deque<Integer> rest = new ArrayDeque<>(List.of(top));
    while (!rest.isEmpty()) {
      int node = rest.pop();
      if (node < tips || ages[node] < age) {
        found.add(node);
      } else {
        rest.push(lefts[node]);
        rest.push(rights[node]);
      }
    }
    return found;
  }

  /** The side with the earlier name is the left one, so that a tree has just one form. */
  @SuppressWarnings("ReferenceEquality")
  Value value() {
    int[] order = new int[ages.length];
    order[0] = root;
    for (int i = 0, count = 1; i < count; i++) {
      if (order[i] >= tips) {
        order[count++] = lefts[order[i]];
        order[count++] = rights[order[i]];
      }
    }
    for (int i = order.length - 1; i >= 0; i--) {
      int node = order[i];
      if (node >= tips) {
        int first = firstTips[lefts[node]] < firstTips[rights[node]] ? lefts[node] : rights[node];
        Value left = Objects.requireNonNull(records[first]);
        Value right = Objects.requireNonNull(records[lefts[node] + rights[node] - first]);
        firstTips[node] = firstTips[first];
        Value old = records[node];
        if (old == null
            || RecordValue.field(old, "left") != left
            || RecordValue.field(old, "right") != right
            || Values.number(RecordValue.field(old, "age")) != ages[node]) {
          records[node] = TreeRecords.split(ages[node], left, right, "");
        }
      }
    }
    return Objects.requireNonNull(records[root]);
  }
}
