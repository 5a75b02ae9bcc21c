package org.lockstep.phylo.tree;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;

/** A tree's splits. Their ages are all that constant-rate models and summaries need. */
public final class Splits {
  private Splits() {}

  /** The root's age comes first. Throws a {@link ValueException} if the value is not a tree. */
  public static double[] ages(Value root) {
    DoubleStream.Builder ages = DoubleStream.builder();
    Deque<Value> rest = new ArrayDeque<>(List.of(root));
    while (!rest.isEmpty()) {
      Value split = rest.pop();
      ages.add(Values.number(RecordValue.field(split, "age")));
      Stream.of("left", "right")
          .map(side -> RecordValue.field(split, side))
          .filter(child -> !Values.bool(RecordValue.field(child, "isLeaf")))
          .forEach(rest::push);
    }
    return ages.build().toArray();
  }
}
