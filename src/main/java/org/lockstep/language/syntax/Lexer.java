package org.lockstep.language.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;

/** Splits a source into tokens. */
final class Lexer {
  private static final Set<String> KEYWORDS =
      Set.of("function", "if", "then", "else", "true", "false", "inf", "input", "import");
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*");
  private static final Pattern SYMBOL =
      Pattern.compile("[=!<>]=|&&|\\|\\||[-+*/%<>=!~.,:;(){}\\[\\]]");

  private final Source source;
  private final String text;
  private final List<Token> tokens = new ArrayList<>();
  private int offset;
  private boolean startsLine = true;

  private Lexer(Source source) {
    this.source = source;
    this.text = source.text();
  }

  static List<Token> tokens(Source source) {
    Lexer lexer = new Lexer(source);
    while (lexer.offset < lexer.text.length()) {
      lexer.next();
    }
    int end = source.text().stripTrailing().length();
    lexer.tokens.add(new Token(Token.Kind.END, "", end, end, true));
    return lexer.tokens;
  }

  private void next() {
    char c = text.charAt(offset);
    if (Character.isWhitespace(c) || Character.isSpaceChar(c)) {
      startsLine |= c == '\n';
      offset++;
    } else if (text.startsWith("//", offset)) {
      int end = text.indexOf('\n', offset);
      offset = end < 0 ? text.length() : end;
    } else if (text.startsWith("/*", offset)) {
      int end = text.indexOf("*/", offset + 2);
      if (end < 0) {
        throw Problem.input(source.at(offset), "this comment is never closed with */");
      }
      startsLine |= text.substring(offset, end).contains("\n");
      offset = end + 2;
    } else if (c == '"' || c == '\'') {
      string(c);
    } else if (!match(NUMBER, Token.Kind.NUMBER)
        && !match(NAME, Token.Kind.NAME)
        && !match(SYMBOL, Token.Kind.SYMBOL)) {
      String hint = ForeignSyntaxHints.aboutCharacter(c);
      throw Problem.input(
          source.at(offset),
          "unexpected character '" + Character.toString(text.codePointAt(offset)) + "'" + hint);
    }
  }

  private boolean match(Pattern pattern, Token.Kind kind) {
    Matcher matcher = pattern.matcher(text).region(offset, text.length());
    if (!matcher.lookingAt()) {
      return false;
    }
    add(
        KEYWORDS.contains(matcher.group()) ? Token.Kind.SYMBOL : kind,
        matcher.group(),
        matcher.end());
    return true;
  }

  private void string(char quote) {
    StringBuilder value = new StringBuilder();
    int at = offset + 1;
    while (at < text.length() && text.charAt(at) != '\n') {
      char c = text.charAt(at++);
      if (c == quote) {
        add(Token.Kind.STRING, value.toString(), at);
        return;
      } else if (c == '\\' && at < text.length()) {
        int escape = "nt\\\"'".indexOf(text.charAt(at++));
        if (escape < 0) {
          throw Problem.input(source.at(at - 2), "unknown escape; use \\n, \\t, \\\\, \\\" or \\'");
        }
        c = "\n\t\\\"'".charAt(escape);
      }
      value.append(c);
    }
    throw Problem.input(source.at(offset), "this string is not closed on its line");
  }

  private void add(Token.Kind kind, String value, int end) {
    tokens.add(new Token(kind, value, offset, end, startsLine));
    offset = end;
    startsLine = false;
  }
}
