package org.lockstep.language.value;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A list: an array, or a {@link Rope} if it is long and was made by changing another. */
public abstract sealed class ListValue implements Value permits ListValue.Flat, Rope {
  ListValue() {}

  /** Takes the array over without copying: the caller must not write to it again. */
  public static ListValue of(Value... items) {
    return new Flat(items);
  }

  public static ListValue copyOf(List<? extends Value> items) {
    return new Flat(items.toArray(new Value[0]));
  }

  public static ListValue ofNumbers(double[] numbers) {
    Value[] items = new Value[numbers.length];
    for (int i = 0; i < items.length; i++) {
      items[i] = new Value.Num(numbers[i]);
    }
    return new Flat(items);
  }

  public abstract int size();

  public abstract Value get(int index);

  /** Copies the items from {@code from} up to {@code to} into an array, starting at {@code at}. */
  abstract void copy(int from, int to, Value[] into, int at);

  final Value[] toArray(int from, int to) {
    Value[] items = new Value[to - from];
    copy(from, to, items, 0);
    return items;
  }

  public List<Value> items() {
    return Collections.unmodifiableList(Arrays.asList(toArray(0, size())));
  }

  @Override
  public final String typeName() {
    return "a list";
  }

  @Override
  public final boolean equals(Object other) {
    return other instanceof ListValue list && Values.identical(this, list);
  }

  @Override
  public final int hashCode() {
    return size();
  }

  @Override
  public final String toString() {
    return Values.show(this);
  }

  static final class Flat extends ListValue {
    private final Value[] items;

    private Flat(Value[] items) {
      this.items = items;
    }

    @Override
    public int size() {
      return items.length;
    }

    @Override
    public Value get(int index) {
      return items[index];
    }

    @Override
    void copy(int from, int to, Value[] into, int at) {
      System.arraycopy(items, from, into, at, to - from);
    }

    @Override
    public List<Value> items() {
      return Collections.unmodifiableList(Arrays.asList(items));
    }
  }
}
