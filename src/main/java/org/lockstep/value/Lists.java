package org.lockstep.value;

/** The language's operations on lists. */
public final class Lists {
  /** Longer lists are surely mistakes, and would fail later with a less helpful message. */
  private static final int MAX_LENGTH = 1 << 30;

  private Lists() {}

  public static Value index(Value xs, double index) {
    ListValue list = Values.list(xs);
    int whole = (int) index;
    if (whole != index || whole < 0 || whole >= list.size()) {
      throw badIndex(list, index);
    }
    return list.get(whole);
  }

  private static ValueException badIndex(ListValue list, double index) {
    String fault =
        index == Math.rint(index)
            ? " is outside a list of length " + list.size() + " (the first index is 0)"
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

  public static Value range(Value n) {
    Value[] items = new Value[count(n)];
    for (int i = 0; i < items.length; i++) {
      items[i] = new Value.Num(i);
    }
    return ListValue.of(items);
  }

  public static Value append(Value xs, Value ys) {
    ListValue first = Values.list(xs);
    ListValue second = Values.list(ys);
    if (first.size() > MAX_LENGTH - second.size()) {
      throw new ValueException("a list can hold at most " + MAX_LENGTH + " items");
    }
    return first.append(second);
  }

  public static Value sum(Value xs) {
    ListValue list = Values.list(xs);
    double sum = 0;
    for (int i = 0; i < list.size(); i++) {
      sum += Values.number(list.get(i));
    }
    return new Value.Num(sum);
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
