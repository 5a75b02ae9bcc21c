package org.lockstep.phylo.tree;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;

/** Makes changed copies of a tree. */
public final class Subtrees {
  private Subtrees() {}

  /** The tree of just some tips, by their places from the left. Empty if there are none. */
  public static Optional<Value> keep(Value tree, IntPredicate tips) {
    List<RecordValue> nodes = preorder(tree);
    int place = (nodes.size() + 1) / 2;
    Deque<Optional<Value>> made = new ArrayDeque<>();
    for (int i = nodes.size() - 1; i >= 0; i--) {
      RecordValue node = nodes.get(i);
      made.push(
          isLeaf(node)
              ? Optional.<Value>ofNullable(tips.test(--place) ? node : null)
              : join(node, made.pop(), made.pop()));
    }
    return made.pop();
  }

  /**
   * Adds a field to some nodes, by the numbers that a {@link BranchList} gives the branches above
   * them.
   */
  public static Value withField(Value tree, String field, Map<Integer, Value> values) {
    List<RecordValue> nodes = preorder(tree);
    Deque<Optional<Value>> made = new ArrayDeque<>();
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Value node =
          isLeaf(nodes.get(i))
              ? nodes.get(i)
              : join(nodes.get(i), made.pop(), made.pop()).orElseThrow();
      Value own = values.get(i - 1);
      made.push(
          Optional.of(
              own == null
                  ? node
                  : RecordValue.withDefaults(RecordValue.copyOf(Map.of(field, own)), node)));
    }
    return made.pop().orElseThrow();
  }

  private static List<RecordValue> preorder(Value tree) {
    List<RecordValue> nodes = new ArrayList<>();
    for (Deque<Value> rest = new ArrayDeque<>(List.of(tree)); !rest.isEmpty(); ) {
      RecordValue node = (RecordValue) rest.pop();
      nodes.add(node);
      if (!isLeaf(node)) {
        rest.push(RecordValue.field(node, "right"));
        rest.push(RecordValue.field(node, "left"));
      }
    }
    return nodes;
  }

  private static boolean isLeaf(Value node) {
    return Values.bool(RecordValue.field(node, "isLeaf"));
  }

  private static Optional<Value> join(
      RecordValue split, Optional<Value> left, Optional<Value> right) {
    if (left.isEmpty() || right.isEmpty()) {
      return left.or(() -> right);
    }
    Value[] fields =
        split.names().stream()
            .map(
                name ->
                    name.equals("left")
                        ? left.get()
                        : name.equals("right") ? right.get() : split.get(name))
            .toArray(Value[]::new);
    return Optional.of(new RecordValue(split.shape(), fields));
  }
}
