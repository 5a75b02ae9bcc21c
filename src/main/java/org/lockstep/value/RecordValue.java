package org.lockstep.value;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A record: named fields, in the order in which they were written. */
public final class RecordValue implements Value {
  /**
   * Field names, shared by all records of one layout so that a field access can cache its index.
   */
  public static final class Shape {
    private final List<String> names;

    public Shape(List<String> names) {
      this.names = names.stream().map(String::intern).toList();
    }

    public List<String> names() {
      return names;
    }
  }

  private final Shape shape;
  private final Value[] values;

  /** Takes the array over without copying: the caller must not write to it again. */
  public RecordValue(Shape shape, Value... values) {
    this.shape = shape;
    this.values = values;
  }

  /** A record with a shape of its own. Many records of one layout should share a {@link Shape}. */
  public static RecordValue copyOf(Map<String, ? extends Value> fields) {
    return new RecordValue(
        new Shape(List.copyOf(fields.keySet())), fields.values().toArray(new Value[0]));
  }

  public Shape shape() {
    return shape;
  }

  public List<String> names() {
    return shape.names;
  }

  public Value get(int index) {
    return values[index];
  }

  public @Nullable Value get(String name) {
    int index = shape.names.indexOf(name);
    return index < 0 ? null : values[index];
  }

  @Override
  public String typeName() {
    return "a record";
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof RecordValue record && Values.identical(this, record);
  }

  @Override
  public int hashCode() {
    return values.length;
  }

  @Override
  public String toString() {
    return Values.show(this);
  }
}
