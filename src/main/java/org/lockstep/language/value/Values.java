package org.lockstep.language.value;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiPredicate;

/** Checked conversion, comparison and printing. Nothing here recurses: values can be very deep. */
public final class Values {
  private static final int BRIEF_LENGTH = 40;

  private Values() {}

  public static double number(Value value) {
    if (value instanceof Value.Num number) {
      return number.value();
    }
    throw expected("a number", value);
  }

  public static boolean bool(Value value) {
    if (value == Value.Bool.TRUE) {
      return true;
    }
    if (value == Value.Bool.FALSE) {
      return false;
    }
    throw expected("a Boolean", value);
  }

  public static ListValue list(Value value) {
    if (value instanceof ListValue list) {
      return list;
    }
    throw expected("a list", value);
  }

  public static String string(Value value) {
    if (value instanceof Value.Str text) {
      return text.value();
    }
    throw expected("a string", value);
  }

  public static double[] numbers(Value value) {
    ListValue list = list(value);
    double[] numbers = new double[list.size()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = number(list.get(i));
    }
    return numbers;
  }

  public static ValueException expected(String what, Value found) {
    String shown =
        found == Value.Unit.UNIT
            ? ", a missing value"
            : found instanceof Value.Fun
                ? ""
                : ": " + show(Work.FREE, found, BRIEF_LENGTH).replaceAll("\\p{Cc}", " ");
    return new ValueException(
        "expected "
            + what
            + " but found "
            + found.typeName()
            + shown
            + (found instanceof Value.Str text && hasThousands(text.value())
                ? ", whose thousands separator makes it text"
                : ""),
        found,
        false);
  }

  /** Whether a text is a number with its digits in groups of three. */
  public static boolean hasThousands(String text) {
    return text.length() < BRIEF_LENGTH
        && text.matches(
            "[-+]?[1-9]\\d{0,2}([,. '\\u2019\\u00a0\\u202f])\\d{3}(\\1\\d{3})*([.,]\\d+)?")
        && !text.matches("[-+]?\\d+\\.\\d+");
  }

  /** The language's {@code ==}: structural, with numbers compared as IEEE 754 does. */
  public static boolean equal(Work work, Value a, Value b) {
    if (a instanceof Value.Num x && b instanceof Value.Num y) {
      return x.value() == y.value();
    }
    return matches(work, a, b, Values::equalLeaves);
  }

  /** Structural equality with numbers compared bit for bit. */
  static boolean identical(Value a, Value b) {
    return matches(Work.FREE, a, b, (x, y) -> x.getClass() == y.getClass() && x.equals(y));
  }

  private static boolean equalLeaves(Value a, Value b) {
    if (a instanceof Value.Num x && b instanceof Value.Num y) {
      return x.value() == y.value();
    }
    if (a instanceof Value.Fun || b instanceof Value.Fun) {
      throw new ValueException("functions cannot be compared");
    }
    return a.getClass() == b.getClass() && a.equals(b);
  }

  private static boolean matches(
      Work work, Value first, Value second, BiPredicate<Value, Value> leaves) {
    if (!(first instanceof ListValue || first instanceof RecordValue)) {
      return leaves.test(first, second);
    }
    Deque<Value> pairs = new ArrayDeque<>();
    pairs.push(second);
    pairs.push(first);
    while (!pairs.isEmpty()) {
      work.count(Work.ITEMS_PER_STEP);
      Value a = pairs.pop();
      Value b = pairs.pop();
      if (a instanceof ListValue x && b instanceof ListValue y) {
        if (x.size() != y.size()) {
          return false;
        }
        for (int i = 0; i < x.size(); i++) {
          pairs.push(y.get(i));
          pairs.push(x.get(i));
        }
      } else if (a instanceof RecordValue x && b instanceof RecordValue y) {
        if (x.names().size() != y.names().size()) {
          return false;
        }
        for (int i = 0; i < x.names().size(); i++) {
          Value other = y.get(x.names().get(i));
          if (other == null) {
            return false;
          }
          pairs.push(other);
          pairs.push(x.get(i));
        }
      } else if (!leaves.test(a, b)) {
        return false;
      }
    }
    return true;
  }

  /** A value as the language writes it. */
  public static String show(Value value) {
    return show(Work.FREE, value, Integer.MAX_VALUE);
  }

  static String show(Work work, Value value, int limit) {
    StringBuilder text = new StringBuilder();
    Deque<Object> rest = new ArrayDeque<>();
    rest.push(value);
    while (!rest.isEmpty() && text.length() <= limit) {
      Object next = rest.pop();
      work.count(
          Work.ITEMS_PER_STEP + (next instanceof Value.Str string ? string.value().length() : 0));
      if (next instanceof ListValue list) {
        rest.push("]");
        for (int i = list.size() - 1; i >= 0; i--) {
          rest.push(list.get(i));
          rest.push(i > 0 ? ", " : "");
        }
        text.append('[');
      } else if (next instanceof RecordValue record) {
        rest.push("}");
        for (int i = record.names().size() - 1; i >= 0; i--) {
          rest.push(record.get(i));
          rest.push((i > 0 ? ", " : "") + record.names().get(i) + ": ");
        }
        text.append('{');
      } else {
        text.append(next instanceof Value.Fun ? "<function>" : next);
      }
    }
    return text.length() > limit ? text.substring(0, limit) + "..." : text.toString();
  }
}
