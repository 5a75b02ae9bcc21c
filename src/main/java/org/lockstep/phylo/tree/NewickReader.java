package org.lockstep.phylo.tree;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lockstep.language.data.Scalars;
import org.lockstep.phylo.nexus.Scanner;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;

/** Reads Newick trees. It does not recurse, because trees can be ladders. */
final class NewickReader {
  private static final String STOPS = "(),:;\n";

  /** PAML and PHYLIP put the numbers of tips and of trees first. */
  private static final Pattern COUNTS =
      Pattern.compile("\\s*+\\d++([ \\t]++\\d++)?\\s++(?=[(\\[])");

  private static final Pattern UNROOTED = Pattern.compile("(?i)\\[\\s*&U\\s*]");
  private static final Pattern CLOCK_RATE =
      Pattern.compile("(?i)\\[\\s*&\\s*clockrate(?:\\{[^}]*})?\\s*=([^],]*)");

  private NewickReader() {}

  /** Whether the text starts with a parenthesis, after any counts and comments. */
  static boolean recognises(Source source) {
    try {
      return new Scanner(source, start(source)).peek() == '(';
    } catch (Problem unclosedComment) {
      return false;
    }
  }

  private static int start(Source source) {
    Matcher counts = COUNTS.matcher(source.text());
    return counts.lookingAt() ? counts.end() : 0;
  }

  static void find(Source source, List<UnreadTree> trees) {
    Scanner in = new Scanner(source, start(source));
    Scanner next = in.copy();
    do {
      Scanner start = next;
      trees.add(new UnreadTree("", () -> read(start.copy(), UnaryOperator.identity())));
      in.skipStatement();
      next = in.copy();
    } while (in.peek() == '(');
  }

  /** Reads a tree with the comments before it. {@code names} translates the labels of tips. */
  static WrittenTree read(Scanner in, UnaryOperator<String> names) {
    return read(in, in.copy(), names);
  }

  /** The same, where the comments that describe the tree start further back, at {@code head}. */
  static WrittenTree read(Scanner in, Scanner head, UnaryOperator<String> names) {
    if (in.peek() != '(') {
      throw in.expected("a Newick tree, which starts with '(',");
    }
    String comments = head.textUpTo(in.here());
    double rate = clockRate(comments, in.here());
    return new WrittenTree(clades(in, names), UNROOTED.matcher(comments).find(), rate);
  }

  private static double clockRate(String comments, Position at) {
    Matcher given = CLOCK_RATE.matcher(comments);
    String text = given.find() ? given.group(1).strip() : "1";
    double rate = Scalars.isNumber(text) ? Double.parseDouble(text) : 0;
    if (rate <= 0 || Double.isInfinite(rate)) {
      throw Problem.input(at, "this tree's clockrate must be above 0, but is '" + text + "'");
    }
    return rate;
  }

  private static Clade clades(Scanner in, UnaryOperator<String> names) {
    Deque<Clade> open = new ArrayDeque<>();
    while (true) {
      while (in.peek() == '(') {
        open.push(new Clade(in.here()));
        in.accept('(');
      }
      Clade node = labelled(in, new Clade(in.here()));
      node.name = names.apply(node.name);
      while (!in.accept(',')) {
        if (!in.accept(')')) {
          throw in.expected("',' or ')'");
        }
        open.getFirst().children.add(node);
        node = labelled(in, open.pop());
        // A label on a node with one child can name a sampled ancestor.
        node.name = node.children.size() == 1 ? names.apply(node.name) : node.name;
        if (open.isEmpty()) {
          if (!in.accept(';') && in.peek() != Scanner.END) {
            throw in.expected("';' after the tree");
          }
          return node;
        }
      }
      open.getFirst().children.add(node);
    }
  }

  private static Clade labelled(Scanner in, Clade node) {
    node.name = in.label(STOPS);
    if (in.accept(':')) {
      if (in.accept('{')) {
        mappedLength(in, node);
      } else {
        length(in, node, STOPS);
      }
    }
    return node;
  }

  /** SIMMAP writes a branch as {@code {state,time:state,time}}. */
  private static void mappedLength(Scanner in, Clade node) {
    do {
      in.label(STOPS + "}");
      if (!in.accept(',')) {
        throw in.expected("',' and the time spent in this SIMMAP state");
      }
      length(in, node, STOPS + "}");
    } while (in.accept(':') || in.accept(';'));
    if (!in.accept('}')) {
      throw in.expected("'}' after the SIMMAP states");
    }
  }

  private static void length(Scanner in, Clade node, String stops) {
    Position at = in.here();
    String number = in.label(stops);
    if (number.isEmpty()) {
      throw in.expected("a branch length");
    }
    // PAML marks a branch or a clade with #1 or $1 after its length.
    node.addLength(number.replaceFirst("(?<=\\d) *[#$] *\\d+$", ""), at);
  }
}
