package org.lockstep.data;

import java.util.ArrayDeque;
import java.util.Deque;
import org.lockstep.source.Problem;
import org.lockstep.source.Source;

/** Reads the first tree of a Newick file. It does not recurse, because trees can be ladders. */
final class NewickReader {
  private static final char END = '\0';

  private final Source source;
  private final String text;
  private int offset;

  private NewickReader(Source source) {
    this.source = source;
    this.text = source.text();
  }

  static Clade read(Source source) {
    return new NewickReader(source).tree();
  }

  private Clade tree() {
    if (peek() != '(') {
      throw expected("a Newick tree, which starts with '(',");
    }
    Deque<Clade> open = new ArrayDeque<>();
    while (true) {
      while (peek() == '(') {
        open.push(new Clade(source.at(offset++)));
      }
      Clade node = labelled(new Clade(source.at(offset)));
      while (peek() != ',') {
        if (peek() != ')') {
          throw expected("',' or ')'");
        }
        offset++;
        open.getFirst().children.add(node);
        node = labelled(open.pop());
        if (open.isEmpty()) {
          if (peek() != ';' && peek() != END) {
            throw expected("';' after the tree");
          }
          return node;
        }
      }
      offset++;
      open.getFirst().children.add(node);
    }
  }

  private Clade labelled(Clade node) {
    node.name = peek() == '\'' || peek() == '"' ? quoted() : word();
    if (peek() == ':') {
      offset++;
      peek();
      int start = offset;
      String length = word();
      if (!Scalars.isNumber(length)) {
        offset = start;
        throw expected("a branch length");
      }
      node.length = Double.parseDouble(length);
    }
    return node;
  }

  private String word() {
    int start = offset;
    while (offset < text.length() && "(),:;[\n".indexOf(text.charAt(offset)) < 0) {
      offset++;
    }
    return text.substring(start, offset).strip();
  }

  /** A doubled quote stands for itself. */
  private String quoted() {
    String quote = String.valueOf(text.charAt(offset));
    int start = offset;
    do {
      offset = text.indexOf(quote, offset + 1) + 1;
      if (offset == 0) {
        throw Problem.input(source.at(start), "this quote is never closed");
      }
    } while (text.startsWith(quote, offset));
    return text.substring(start + 1, offset - 1).replace(quote + quote, quote);
  }

  /** The next character after white space and comments, which may nest. */
  private char peek() {
    int depth = 0;
    int opened = offset;
    for (; offset < text.length(); offset++) {
      char c = text.charAt(offset);
      if (depth == 0 && c != '[' && !Character.isWhitespace(c)) {
        return c;
      }
      opened = depth == 0 ? offset : opened;
      depth += c == '[' ? 1 : c == ']' ? -1 : 0;
    }
    if (depth > 0) {
      throw Problem.input(source.at(opened), "this comment is never closed with ']'");
    }
    return END;
  }

  private Problem expected(String what) {
    boolean ended = peek() == END;
    return Problem.input(
        source.at(ended ? text.stripTrailing().length() : offset),
        "expected " + what + " but found " + (ended ? "the end of the file" : "'" + peek() + "'"));
  }
}
