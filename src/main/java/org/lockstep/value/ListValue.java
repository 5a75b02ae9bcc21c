package org.lockstep.value;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A list with constant-time indexing. */
public final class ListValue implements Value {
  private final Value[] items;

  private ListValue(Value[] items) {
    this.items = items;
  }

  /** Takes the array over without copying: the caller must not write to it again. */
  public static ListValue of(Value... items) {
    return new ListValue(items);
  }

  public static ListValue copyOf(List<? extends Value> items) {
    return new ListValue(items.toArray(new Value[0]));
  }

  public int size() {
    return items.length;
  }

  public Value get(int index) {
    return items[index];
  }

  public List<Value> items() {
    return Collections.unmodifiableList(Arrays.asList(items));
  }

  public ListValue append(ListValue other) {
    Value[] joined = Arrays.copyOf(items, items.length + other.items.length);
    System.arraycopy(other.items, 0, joined, items.length, other.items.length);
    return new ListValue(joined);
  }

  @Override
  public String typeName() {
    return "a list";
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ListValue list && Values.identical(this, list);
  }

  @Override
  public int hashCode() {
    return items.length;
  }

  @Override
  public String toString() {
    return Values.show(this);
  }
}
