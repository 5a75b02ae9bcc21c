package org.lockstep.language.value;

import java.util.stream.IntStream;

/** The language's operations on strings, whose letters are Unicode code points. */
public final class Strings {
  /** Reading DNA letter by letter then allocates nothing. */
  private static final Value[] ASCII =
      IntStream.range(0, 128)
          .mapToObj(c -> new Value.Str(Character.toString(c)))
          .toArray(Value[]::new);

  /** Letters that are copied in the time of one list item. */
  static final int LETTERS_PER_ITEM = 4;

  private static final int LONGEST_LINE = 2000;

  private Strings() {}

  static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  private static int offset(String text, int letters) {
    return length(text) == text.length() ? letters : text.offsetByCodePoints(0, letters);
  }

  static Value letter(String text, Value index) {
    int length = length(text);
    int letter =
        text.codePointAt(offset(text, Lists.place(new Value.Str(text), index, length, length)));
    return letter < ASCII.length ? ASCII[letter] : new Value.Str(Character.toString(letter));
  }

  static Value slice(Work work, String text, int from, int to) {
    work.count((to - from) / LETTERS_PER_ITEM);
    return new Value.Str(text.substring(offset(text, from), offset(text, to)));
  }

  static Value append(Work work, String first, String second) {
    long length = (long) first.length() + second.length();
    if (length >= Lists.MAX_LENGTH) {
      throw new ValueException("a string must have fewer than " + Lists.MAX_LENGTH + " letters");
    }
    work.count(length / LETTERS_PER_ITEM);
    return new Value.Str(first + second);
  }

  /** A string as it is, and any other value as the language writes it. */
  public static String of(Work work, Value value) {
    return value instanceof Value.Str text
        ? text.value()
        : Values.show(work, value, Integer.MAX_VALUE);
  }

  /** As {@link #of}, cut short and on one line, for a message. */
  public static String line(Value value) {
    String text =
        value instanceof Value.Str string
            ? string.value()
            : Values.show(Work.FREE, value, LONGEST_LINE);
    return (text.length() > LONGEST_LINE ? text.substring(0, LONGEST_LINE) + "..." : text)
        .replaceAll("\\p{Cc}", " ");
  }
}
