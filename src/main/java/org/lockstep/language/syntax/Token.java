package org.lockstep.language.syntax;

/** A word of a program. For a string, {@code text} is its value. */
record Token(Kind kind, String text, int start, int end, boolean startsLine) {
  enum Kind {
    NAME,
    NUMBER,
    STRING,
    /** A keyword, operator or bracket. */
    SYMBOL,
    END
  }

  boolean is(String symbol) {
    return kind == Kind.SYMBOL && text.equals(symbol);
  }

  String describe() {
    return switch (kind) {
      case END -> "the end of the file";
      case STRING -> "a string";
      default -> "'" + text + "'";
    };
  }
}
