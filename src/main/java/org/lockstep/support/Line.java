package org.lockstep.support;

import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One line of a source, without its line break, and the offset at which it starts. */
public record Line(Source source, int start, String text) {
  /** The lines that are not blank, from an offset on. Each is cut out only when it is reached. */
  public static Stream<Line> filled(Source source, int offset) {
    String text = source.text();
    return IntStream.iterate(offset, at -> at < text.length(), at -> source.lineEnd(at) + 1)
        .mapToObj(at -> new Line(source, at, text.substring(at, source.lineEnd(at))))
        .filter(line -> !line.text.isBlank());
  }

  /** The position of the character at an index of its text. */
  public Position at(int index) {
    return source.at(start + index);
  }

  public int end() {
    return start + text.length();
  }

  /** Leading spaces do not count. */
  public boolean startsWith(String prefix) {
    return text.stripLeading().startsWith(prefix);
  }
}
