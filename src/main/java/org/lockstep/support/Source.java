package org.lockstep.support;

import java.util.Locale;

/**
 * A program, data file or config as decoded text.
 *
 * @param name what messages call it, usually the path as the user wrote it
 * @param text the content, with every line break a single {@code \n}
 */
public record Source(String name, String text) {
  public Source {
    text = plainLineBreaks(text);
  }

  static String plainLineBreaks(String text) {
    return text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n").replace('\r', '\n');
  }

  /** What follows the last dot of its name, in small letters. A {@code .gz} does not count. */
  public String extension() {
    String plain = name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return plain.contains(".") ? plain.substring(plain.lastIndexOf('.') + 1) : "";
  }

  public Position at(int offset) {
    return new Position(this, Math.max(0, Math.min(offset, text.length())));
  }

  /** The position of a line and column, both counted from 1, as other parsers report them. */
  public Position at(int line, int column) {
    int start = 0;
    for (int i = 1; i < line && start < text.length(); i++) {
      start = lineEnd(start) + 1;
    }
    return at(Math.min(start + Math.max(column, 1) - 1, lineEnd(start)));
  }

  int lineEnd(int offset) {
    int end = text.indexOf('\n', offset);
    return end < 0 ? text.length() : end;
  }

  @Override
  public String toString() {
    return name;
  }
}
