package org.lockstep.language.value;

/** A value of the language. All are immutable, so particles and their clones share them. */
public sealed interface Value
    permits Value.Num,
        Value.Bool,
        Value.Str,
        Value.Unit,
        Value.Fun,
        Value.Dist,
        ListValue,
        RecordValue {

  /** The type with its article, for messages: "a number". */
  String typeName();

  record Num(double value) implements Value {
    public static Num of(double value) {
      return new Num(value);
    }

    @Override
    public String typeName() {
      return "a number";
    }

    @Override
    public String toString() {
      return format(value);
    }

    /** A number as the language writes it: {@code 3}, {@code 0.25}, {@code -inf}. */
    public static String format(double x) {
      if (Double.isInfinite(x)) {
        return x > 0 ? "inf" : "-inf";
      }
      return x == Math.rint(x) && Math.abs(x) < 1e15 ? Long.toString((long) x) : Double.toString(x);
    }
  }

  enum Bool implements Value {
    FALSE,
    TRUE;

    public static Bool of(boolean value) {
      return value ? TRUE : FALSE;
    }

    @Override
    public String typeName() {
      return "a Boolean";
    }

    @Override
    public String toString() {
      return this == TRUE ? "true" : "false";
    }
  }

  record Str(String value) implements Value {
    @Override
    public String typeName() {
      return "a string";
    }

    @Override
    public String toString() {
      return '"' + value + '"';
    }
  }

  enum Unit implements Value {
    UNIT;

    @Override
    public String typeName() {
      return "()";
    }

    @Override
    public String toString() {
      return "()";
    }
  }

  /** A function. Each evaluator brings its own representation. */
  non-sealed interface Fun extends Value {
    @Override
    default String typeName() {
      return "a function";
    }
  }

  /** A distribution: see {@code org.lockstep.language.distribution.Distribution}. */
  non-sealed interface Dist extends Value {
    @Override
    default String typeName() {
      return "a distribution";
    }
  }
}
