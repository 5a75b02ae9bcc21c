package org.lockstep.phylo.nexus;

import java.util.ArrayList;
import java.util.List;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;

/** The words, quotes and comments that Newick and NEXUS share. */
public final class Scanner {
  public static final char END = '\0';

  /** Text that was copied from a page has no-break spaces. */
  public static final String SPACES = " \t\n\u00a0";

  private static final String WORD_STOPS = SPACES + ",;=";

  private final Source source;
  private final String text;
  private final int end;
  private int offset;

  /** Scans from an offset to the end of the file. */
  public Scanner(Source source, int start) {
    this(source, start, source.text().length());
  }

  public Scanner(Source source, int start, int end) {
    this.source = source;
    this.text = source.text();
    this.offset = start;
    this.end = end;
  }

  /** A scanner that goes on from here by itself. */
  public Scanner copy() {
    return new Scanner(source, offset, end);
  }

  /**
   * Moves past the next semicolon that is outside quotes and comments. All of a large sample goes
   * through this loop, so it builds no words.
   */
  public void skipStatement() {
    boolean startsWord = true;
    while (offset < end) {
      char c = text.charAt(offset);
      if (c == '[') {
        skipComment();
        startsWord = true;
      } else if (startsWord && isQuote(c)) {
        quoted();
      } else {
        offset++;
        if (c == ';') {
          return;
        }
        startsWord =
            c <= ' ' || c == '\u00a0' || c == ',' || c == '=' || c == '(' || c == ')' || c == ':';
      }
    }
  }

  /** The position of the next character that counts. */
  public Position here() {
    boolean ended = peek() == END;
    int at = offset;
    while (ended && at > 0 && Character.isWhitespace(text.charAt(at - 1))) {
      at--;
    }
    return source.at(at);
  }

  /** The text from here to a later position, with its comments. */
  public String textUpTo(Position later) {
    return text.substring(offset, later.offset());
  }

  public boolean accept(char symbol) {
    boolean found = peek() == symbol;
    offset += found ? 1 : 0;
    return found;
  }

  /** A word of a NEXUS command. It is empty at punctuation. */
  public String word() {
    return label(WORD_STOPS);
  }

  /** The words up to the next punctuation. */
  public List<String> words() {
    List<String> words = new ArrayList<>();
    for (String word = word(); !word.isEmpty(); word = word()) {
      words.add(word);
    }
    return words;
  }

  /** A quoted label, or else the text up to one of {@code stops} or a comment. It may be empty. */
  public String label(String stops) {
    if (isQuote(peek())) {
      return quoted();
    }
    int start = offset;
    while (offset < end && text.charAt(offset) != '[' && stops.indexOf(text.charAt(offset)) < 0) {
      offset++;
    }
    return text.substring(start, offset).strip();
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || c == '\u00a0';
  }

  private static boolean isQuote(char c) {
    return c == '\'' || c == '"';
  }

  /** A doubled quote stands for itself. */
  private String quoted() {
    String quote = String.valueOf(text.charAt(offset));
    int start = offset;
    do {
      offset = text.indexOf(quote, offset + 1) + 1;
      if (offset == 0 || offset > end) {
        throw Problem.input(source.at(start), "this quote is never closed");
      }
    } while (offset < end && text.startsWith(quote, offset));
    return text.substring(start + 1, offset - 1).replace(quote + quote, quote);
  }

  /** The next character after white space and comments. */
  public char peek() {
    while (atLineEnd() && offset < end) {
      offset++;
    }
    return offset < end ? text.charAt(offset) : END;
  }

  /** Whether only spaces and comments are left on this line. */
  public boolean atLineEnd() {
    while (offset < end && text.charAt(offset) != '\n') {
      if (text.charAt(offset) == '[') {
        skipComment();
      } else if (isSpace(text.charAt(offset))) {
        offset++;
      } else {
        return false;
      }
    }
    return true;
  }

  /** Comments may nest. */
  private void skipComment() {
    int depth = 0;
    for (int i = offset; i < end; i++) {
      char c = text.charAt(i);
      if (c == '[') {
        depth++;
      } else if (c == ']' && --depth == 0) {
        offset = i + 1;
        return;
      }
    }
    throw Problem.input(source.at(offset), "this comment is never closed with ']'");
  }

  public Problem expected(String what) {
    String ending = end < text.length() ? "the end of the line" : "the end of the file";
    return Problem.input(
        here(), "expected " + what + " but found " + (peek() == END ? ending : "'" + peek() + "'"));
  }
}
