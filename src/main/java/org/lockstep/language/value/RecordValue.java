package org.lockstep.language.value;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.support.Spelling;

/** A record: named fields, in the order in which they were written. */
public final class RecordValue implements Value {
  /** Field names, shared by all records of one layout. */
  public static final class Shape {
    private final List<String> names;
    private final String[] interned;

    /** The last shape that it was joined with, and the result. */
    private volatile Map.@Nullable Entry<Shape, Shape> lastJoin;

    public Shape(List<String> names) {
      this.names = names.stream().map(String::intern).toList();
      this.interned = this.names.toArray(new String[0]);
    }

    public List<String> names() {
      return names;
    }

    private Shape joined(Shape other) {
      Map.Entry<Shape, Shape> last = lastJoin;
      if (last == null || !last.getKey().equals(other)) {
        last =
            Map.entry(
                other,
                new Shape(Stream.concat(names.stream(), other.names.stream()).distinct().toList()));
        lastJoin = last;
      }
      return last.getValue();
    }
  }

  /** So many fields lie in the record itself, which saves most records an array. */
  private static final int NEAR = 4;

  private static final Value[] NONE = {};

  private final Shape shape;
  private final Value first;
  private final Value second;
  private final Value third;
  private final Value fourth;

  /** All the fields, if there are more than {@link #NEAR}. */
  private final Value[] values;

  /** Takes the array over without copying: the caller must not write to it again. */
  public RecordValue(Shape shape, Value... values) {
    this.shape = shape;
    first = values.length > 0 ? values[0] : Unit.UNIT;
    second = values.length > 1 ? values[1] : Unit.UNIT;
    third = values.length > 2 ? values[2] : Unit.UNIT;
    fourth = values.length > 3 ? values[3] : Unit.UNIT;
    this.values = values.length > NEAR ? values : NONE;
  }

  /** A record with a shape of its own. Many records of one layout should share a {@link Shape}. */
  public static RecordValue copyOf(Map<String, ? extends Value> fields) {
    return new RecordValue(
        new Shape(List.copyOf(fields.keySet())), fields.values().toArray(new Value[0]));
  }

  /** The first record, with each field of the second that it lacks. */
  public static Value withDefaults(Value first, Value second) {
    if (!(first instanceof RecordValue own && second instanceof RecordValue usual)) {
      throw Values.expected("a record", first instanceof RecordValue ? second : first);
    }
    Shape both = own.shape.joined(usual.shape);
    Value[] values = new Value[both.interned.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = i < own.shape.interned.length ? own.get(i) : field(usual, both.interned[i]);
    }
    return new RecordValue(both, values);
  }

  public Shape shape() {
    return shape;
  }

  public List<String> names() {
    return shape.names;
  }

  public Value get(int index) {
    return switch (index) {
      case 0 -> first;
      case 1 -> second;
      case 2 -> third;
      case 3 -> fourth;
      default -> values[index];
    };
  }

  public @Nullable Value get(String name) {
    int index = shape.names.indexOf(name);
    return index < 0 ? null : get(index);
  }

  /** The language's {@code record.name}. The name must be interned, to be found by identity. */
  @SuppressWarnings("ReferenceEquality")
  public static Value field(Value value, String name) {
    if (value instanceof RecordValue record) {
      String[] names = record.shape.interned;
      for (int i = 0; i < names.length; i++) {
        if (names[i] == name) {
          return record.get(i);
        }
      }
    }
    throw noField(value, name);
  }

  /** For generated code: the shape of a record, or null for any other value. */
  public static @Nullable Shape shapeOf(Value value) {
    return value instanceof RecordValue record ? record.shape : null;
  }

  /** For generated code: a field of a value whose shape it has checked. */
  public static Value fieldAt(Value record, int index) {
    return ((RecordValue) record).get(index);
  }

  /** As {@link #field}, for a name that was computed. */
  static Value named(Value value, String name) {
    Value found = value instanceof RecordValue record ? record.get(name) : null;
    if (found == null) {
      throw noField(value, name);
    }
    return found;
  }

  private static ValueException noField(Value value, String name) {
    if (value instanceof RecordValue record) {
      return new ValueException(
          "the record has no field '"
              + name
              + "' (it has "
              + (record.names().isEmpty() ? "none" : String.join(", ", record.names()))
              + ")"
              + Spelling.hint(name, record.names()));
    }
    if (value instanceof ListValue || (value instanceof Value.Str && name.equals("length"))) {
      return new ValueException(
          value.typeName()
              + " has no field '"
              + name
              + "'; write length(xs), map(f, xs) and the like, or xs[0]."
              + name
              + " for an item's field",
          value,
          false);
    }
    return Values.expected("a record with a field '" + name + "'", value);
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
    return shape.interned.length;
  }

  @Override
  public String toString() {
    return Values.show(this);
  }
}
