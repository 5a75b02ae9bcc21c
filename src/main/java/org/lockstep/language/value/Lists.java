package org.lockstep.language.value;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The language's operations on lists. */
public final class Lists {
  /** Longer lists are surely mistakes, and would fail later with a less helpful message. */
  static final int MAX_LENGTH = 1 << 30;

  private Lists() {}

  /** The language's {@code xs[i]}, {@code s[i]} and {@code r[name]}. */
  public static Value index(Value xs, Value index) {
    if (xs instanceof ListValue list) {
      return list.get(place(xs, index, list.size(), list.size()));
    } else if (xs instanceof Value.Str text) {
      return Strings.letter(text.value(), index);
    } else if (xs instanceof RecordValue && index instanceof Value.Str name) {
      return RecordValue.named(xs, name.value());
    }
    throw xs instanceof RecordValue
        ? Values.expected("a field's name", index)
        : Values.expected("a list", xs);
  }

  public static int length(Value xs) {
    return xs instanceof Value.Str text ? Strings.length(text.value()) : Values.list(xs).size();
  }

  /** The length of two lists that are walked together. */
  public static int commonLength(Value xs, Value ys) {
    if (length(xs) != length(ys)) {
      throw new ValueException(
          "the two lists must have one length, but have " + length(xs) + " and " + length(ys));
    }
    return length(xs);
  }

  /** Checks an index into {@code xs}, which must be below {@code end}. */
  static int place(Value xs, Value index, int length, int end) {
    double wanted = Values.number(index);
    int whole = (int) wanted;
    if (whole != wanted || whole < 0 || whole >= end) {
      throw badIndex(xs, wanted, length);
    }
    return whole;
  }

  private static ValueException badIndex(Value xs, double index, int length) {
    String fault =
        index == Math.rint(index)
            ? " is outside " + xs.typeName() + " of length " + length + " (the first index is 0)"
            : " is not a whole number";
    return new ValueException("index " + Value.Num.format(index) + fault);
  }

  public static int count(Value n) {
    double count = Values.number(n);
    if (!(count >= 0 && count <= MAX_LENGTH && count == Math.rint(count))) {
      throw Values.expected("a whole number from 0 to " + MAX_LENGTH, n);
    }
    return (int) count;
  }

  public static Value range(Work work, Value n) {
    Value[] items = new Value[count(n)];
    for (int i = 0; i < items.length; i++) {
      items[i] = new Value.Num(i);
    }
    work.count(items.length);
    return ListValue.of(items);
  }

  public static Value append(Work work, Value xs, Value ys) {
    if (xs instanceof Value.Str text) {
      return Strings.append(work, text.value(), Values.string(ys));
    }
    ListValue first = Values.list(xs);
    ListValue second = Values.list(ys);
    if (first.size() > MAX_LENGTH - second.size()) {
      throw new ValueException("a list can hold at most " + MAX_LENGTH + " items");
    }
    return Rope.append(work, first, second);
  }

  public static Value slice(Work work, Value xs, Value from, Value to) {
    int length = length(xs);
    int start = place(xs, from, length, length + 1);
    int end = place(xs, to, length, length + 1);
    if (end < start) {
      throw new ValueException("the slice ends at " + end + ", before its start at " + start);
    }
    return xs instanceof Value.Str text
        ? Strings.slice(work, text.value(), start, end)
        : Rope.slice(work, Values.list(xs), start, end);
  }

  public static Value removeAt(Work work, Value xs, Value index) {
    return splice(work, Values.list(xs), index, ListValue.of());
  }

  public static Value replaceAt(Work work, Value xs, Value index, Value item) {
    return splice(work, Values.list(xs), index, ListValue.of(item));
  }

  private static Value splice(Work work, ListValue list, Value index, ListValue instead) {
    int at = place(list, index, list.size(), list.size());
    return Rope.join(
        work,
        Rope.join(work, Rope.slice(work, list, 0, at), instead),
        Rope.slice(work, list, at + 1, list.size()));
  }

  public static Value reverse(Work work, Value xs) {
    ListValue list = Values.list(xs);
    work.count(list.size());
    Value[] items = list.toArray(0, list.size());
    Collections.reverse(Arrays.asList(items));
    return ListValue.of(items);
  }

  /** The items in the rising order of their keys. Items with equal keys keep their order. */
  public static Value sort(Work work, Value xs, Value keys) {
    List<Value> by = Values.list(keys).items();
    work.count((long) by.size() * (Integer.SIZE - Integer.numberOfLeadingZeros(by.size())));
    Comparator<Integer> order;
    if (!by.isEmpty() && by.get(0) instanceof Value.Str) {
      String[] texts = by.stream().map(Values::string).toArray(String[]::new);
      order = (i, j) -> texts[i].compareTo(texts[j]);
    } else {
      double[] numbers = Values.numbers(keys);
      if (Arrays.stream(numbers).anyMatch(Double::isNaN)) {
        throw new ValueException("NaN cannot be sorted");
      }
      order = (i, j) -> numbers[i] == numbers[j] ? 0 : Double.compare(numbers[i], numbers[j]);
    }
    return ListValue.of(
        IntStream.range(0, by.size())
            .boxed()
            .sorted(order)
            .map(i -> index(xs, new Value.Num(i)))
            .toArray(Value[]::new));
  }

  /** The first place of an equal item, or -1. */
  public static int indexOf(Work work, Value xs, Value wanted) {
    ListValue list = Values.list(xs);
    for (int i = 0; i < list.size(); i++) {
      work.count(Work.ITEMS_PER_STEP);
      if (Values.equal(work, list.get(i), wanted)) {
        return i;
      }
    }
    return -1;
  }

  public static Value sum(Value xs) {
    ListValue list = Values.list(xs);
    double sum = 0;
    for (int i = 0; i < list.size(); i++) {
      sum += Values.number(list.get(i));
    }
    return new Value.Num(sum);
  }

  public static Value mean(Value xs) {
    if (Values.list(xs).size() == 0) {
      throw new ValueException("an empty list has no mean", xs, false);
    }
    return new Value.Num(Values.number(sum(xs)) / length(xs));
  }

  public static Value logSumExp(Value xs) {
    return new Value.Num(LogSum.of(Values.numbers(xs)));
  }

  /** A pile is a chain of pairs, so clones that share its start can each extend it. */
  public static Value push(Value pile, Value item) {
    return ListValue.of(pile, item);
  }

  public static Value collect(Value pile) {
    int size = 0;
    for (Value rest = pile; rest instanceof ListValue pair; rest = pair.get(0)) {
      size++;
    }
    Value[] items = new Value[size];
    for (Value rest = pile; rest instanceof ListValue pair; rest = pair.get(0)) {
      items[--size] = pair.get(1);
    }
    return ListValue.of(items);
  }
}
