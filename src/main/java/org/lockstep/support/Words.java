package org.lockstep.support;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Pieces of sentences. */
public final class Words {
  public static final int MOST_NAMED = 6;

  private Words() {}

  /** A number with its noun, which takes an s unless the number is 1. */
  public static String count(long number, String noun) {
    return count(number, noun, noun + "s");
  }

  /** A number with the words that agree with it, as in "1 run is" and "2 runs are". */
  public static String count(long number, String one, String many) {
    return number + " " + (number == 1 ? one : many);
  }

  /** As {@link #count(long, String)}, with commas between the thousands. */
  public static String groupedCount(long number, String noun) {
    return number == 1 ? count(1, noun) : String.format(Locale.ROOT, "%,d %ss", number, noun);
  }

  /** A finite number with no exponent, as in "0.0001". */
  public static String decimal(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** As in "a, b and c". There must be an item. */
  public static String list(List<String> items) {
    int last = items.size() - 1;
    return (last == 0 ? "" : String.join(", ", items.subList(0, last)) + " and ") + items.get(last);
  }

  /** The first few in quotes, and how many more there are. */
  public static String quoted(Collection<String> names) {
    return names.stream()
            .limit(MOST_NAMED)
            .map(name -> "'" + name + "'")
            .collect(Collectors.joining(", "))
        + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
  }
}
