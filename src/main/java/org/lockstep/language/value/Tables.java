package org.lockstep.language.value;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.lockstep.support.Spelling;

/** The language's operations on tables, which are lists of records. */
public final class Tables {
  private Tables() {}

  /** The one row that has the key in a column. */
  public static Value lookup(Work work, Value table, Value column, Value key) {
    List<Value> rows = Values.list(table).items();
    String name = Values.string(column);
    work.count((long) rows.size() * Work.ITEMS_PER_STEP);
    List<Value> keys = rows.stream().map(row -> RecordValue.named(row, name)).toList();
    int[] found = matches(keys, other -> Values.equal(work, other, key));
    if (found.length == 0 && isLabel(key)) {
      String label = plain(key);
      found = matches(keys, other -> isLabel(other) && plain(other).equals(label));
    }
    if (found.length == 1) {
      return rows.get(found[0]);
    }
    String what =
        Values.show(Work.FREE, key, 200).replaceAll("\\p{Cc}", " ")
            + " in the column '"
            + name
            + "'";
    throw new ValueException(
        found.length == 0
            ? "no row has " + what + hint(key, keys)
            : found.length
                + " rows have "
                + what
                + ", and lookup needs exactly one; use filter for several",
        key,
        false);
  }

  private static int[] matches(List<Value> keys, Predicate<Value> test) {
    return IntStream.range(0, keys.size()).filter(i -> test.test(keys.get(i))).toArray();
  }

  /** A tip that is named 12 is a string in a tree, and a number in a CSV file. */
  private static boolean isLabel(Value key) {
    return key instanceof Value.Str || key instanceof Value.Num;
  }

  /** Newick writes a space as an underscore. */
  private static String plain(Value label) {
    return Strings.of(Work.FREE, label).replace('_', ' ');
  }

  private static String hint(Value key, List<Value> keys) {
    return key instanceof Value.Str
        ? Spelling.hint(
            Strings.line(key),
            keys.stream().filter(Value.Str.class::isInstance).map(Strings::line).toList())
        : "";
  }
}
