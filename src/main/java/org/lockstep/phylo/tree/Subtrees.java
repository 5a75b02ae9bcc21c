package org.lockstep.phylo.tree;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;

/** Cuts tips and clades out of a tree. */
public final class Subtrees {
  private Subtrees() {}

  /** The tree of just some tips, by their places from the left. Empty if there are none. */
  public static Optional<Value> keep(Value tree, IntPredicate tips) {
    List<RecordValue> nodes = new ArrayList<>();
    int place = 0;
    for (Deque<Value> rest = new ArrayDeque<>(List.of(tree)); !rest.isEmpty(); ) {
      RecordValue node = (RecordValue) rest.pop();
      nodes.add(node);
      if (isLeaf(node)) {
        place++;
      } else {
        rest.push(RecordValue.field(node, "right"));
        rest.push(RecordValue.field(node, "left"));
      }
    }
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
