package org.lockstep.phylo.tree;

import java.util.List;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;

/** Makes the records that models walk. */
public final class TreeRecords {
  private static final RecordValue.Shape TIP =
      new RecordValue.Shape(List.of("age", "isLeaf", "name"));
  static final RecordValue.Shape SPLIT =
      new RecordValue.Shape(List.of("age", "isLeaf", "left", "right", "name"));

  private TreeRecords() {}

  public static Value tip(double age, String name) {
    return new RecordValue(TIP, new Value.Num(age), Value.Bool.TRUE, new Value.Str(name));
  }

  public static Value split(double age, Value left, Value right, String name) {
    return new RecordValue(
        SPLIT, new Value.Num(age), Value.Bool.FALSE, left, right, new Value.Str(name));
  }
}
