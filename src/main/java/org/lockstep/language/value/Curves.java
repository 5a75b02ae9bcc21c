package org.lockstep.language.value;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.lockstep.support.Words;

/** The functions of age that {@code steps} and {@code curve} make from a table. */
public final class Curves {
  private static final RecordValue.Shape TABLE = new RecordValue.Shape(List.of("ages", "values"));

  private Curves() {}

  /** Checks the arguments of {@code steps}, once for all its uses. */
  public static Value stepsTable(Work work, Value ages, Value values) {
    double[] at = finite(work, "an age of steps", ages);
    int count = finite(work, "a value of steps", values).length;
    if (count != at.length + 1) {
      throw new ValueException(
          "steps takes one more value than ages, but has "
              + Words.count(at.length, "age")
              + " and "
              + Words.count(count, "value"));
    }
    for (int i = 1; i < at.length; i++) {
      if (at[i] < at[i - 1]) {
        throw new ValueException(
            "the ages of steps must run from the youngest, but "
                + Value.Num.format(at[i])
                + " follows "
                + Value.Num.format(at[i - 1]),
            ages,
            false);
      }
    }
    return new RecordValue(TABLE, ages, values);
  }

  /** Checks the arguments of {@code curve}, whose points may come in any order. */
  public static Value curveTable(Work work, Value ages, Value values) {
    double[] at = finite(work, "an age of curve", ages);
    int count = finite(work, "a value of curve", values).length;
    if (count != at.length || count == 0) {
      throw new ValueException(
          "curve takes one value for each age, and at least one, but has "
              + Words.count(at.length, "age")
              + " and "
              + Words.count(count, "value"));
    }
    Arrays.sort(at);
    for (int i = 1; i < at.length; i++) {
      if (at[i] == at[i - 1]) {
        throw new ValueException(
            "curve has two points at the age " + Value.Num.format(at[i]), ages, false);
      }
    }
    return new RecordValue(TABLE, ListValue.ofNumbers(at), Lists.sort(work, values, ages));
  }

  private static double[] finite(Work work, String what, Value list) {
    double[] numbers = Values.numbers(list);
    work.count(numbers.length);
    for (double number : numbers) {
      if (!Double.isFinite(number)) {
        throw new ValueException(
            what + " must be finite, but is " + Value.Num.format(number),
            new Value.Num(number),
            true);
      }
    }
    return numbers;
  }

  /** At one of its ages, it has the older value. */
  public static Value step(Value table, Value age) {
    return column(table, 1).get(agesUpTo(table, age));
  }

  /** Beyond its ends, it keeps their values. */
  public static Value line(Value table, Value age) {
    ListValue ages = column(table, 0);
    ListValue values = column(table, 1);
    int older = agesUpTo(table, age);
    if (older == 0 || older == ages.size()) {
      return values.get(Math.max(0, older - 1));
    }
    double from = Values.number(ages.get(older - 1));
    double share = (Values.number(age) - from) / (Values.number(ages.get(older)) - from);
    return new Value.Num(
        (1 - share) * Values.number(values.get(older - 1))
            + share * Values.number(values.get(older)));
  }

  private static int agesUpTo(Value table, Value age) {
    double wanted = Values.number(age);
    if (Double.isNaN(wanted)) {
      throw Values.expected("an age", age);
    }
    ListValue ages = column(table, 0);
    int low = 0;
    for (int high = ages.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (Values.number(ages.get(middle)) <= wanted) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static ListValue column(Value table, int index) {
    return (ListValue) ((RecordValue) table).get(index);
  }

  /** The ages at which such a function jumps or bends, if the value is its table. */
  public static Optional<double[]> knots(Value value) {
    return TABLE.equals(RecordValue.shapeOf(value))
        ? Optional.of(Values.numbers(column(value, 0)))
        : Optional.empty();
  }
}
