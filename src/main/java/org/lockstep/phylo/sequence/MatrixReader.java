package org.lockstep.phylo.sequence;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.lockstep.phylo.nexus.Nexus;
import org.lockstep.phylo.nexus.Scanner;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/** Reads the matrix of a NEXUS file's DATA or CHARACTERS block. */
final class MatrixReader {
  /** The IUPAC code of each set of bases, at the sum of A = 1, C = 2, G = 4 and T = 8. */
  private static final String AMBIGUITY_CODES = "?ACMGRSVTWYHKDBN";

  private final Nexus file;
  private final Scanner in;
  private final Consumer<String> warnings;

  /** What DIMENSIONS and FORMAT say, in capitals. A word without a value has the value YES. */
  private final Map<String, String> settings = new HashMap<>();

  private final List<Sequence> sequences = new ArrayList<>();
  private final Map<Character, String> equates = new HashMap<>();
  private boolean warnedOfSets;

  MatrixReader(Nexus file, Consumer<String> warnings) {
    this.file = file;
    this.in = file.in();
    this.warnings = warnings;
  }

  /** A file that has trees as well stands for its tree. */
  static boolean recognises(Nexus file) {
    boolean hasMatrix = false;
    while (file.next()) {
      if (file.atTree()) {
        return false;
      }
      hasMatrix |= file.atMatrix();
    }
    return hasMatrix;
  }

  List<Sequence> read() {
    while (file.next()) {
      if (file.atMatrix() && sequences.isEmpty()) {
        matrix();
      } else if (file.atMatrix()) {
        warnings.accept(in.here() + ": only the file's first matrix is read, and this is another");
      } else if (file.inCharacters() && Set.of("dimensions", "format").contains(file.command())) {
        settings();
      }
    }
    return sequences;
  }

  private void settings() {
    while (!atEnd()) {
      String name = in.word().toUpperCase(Locale.ROOT);
      Position at = in.here();
      settings.put(name, in.accept('=') ? in.word().toUpperCase(Locale.ROOT) : "YES");
      if (name.equals("EQUATE")) {
        readEquates(setting(name), at);
      }
      in.accept(',');
    }
  }

  private void readEquates(String text, Position at) {
    Matcher pair =
        Pattern.compile("\\G\\s*(\\S)\\s*=\\s*([{(][^})]*[})]|[^\\s{(])[\\s,]*").matcher(text);
    int end = 0;
    for (; pair.find(); end = pair.end()) {
      equates.put(pair.group(1).charAt(0), pair.group(2).replaceAll("[{}()\\s,]", ""));
    }
    if (end < text.length()) {
      throw Problem.input(
          at,
          "expected EQUATE to give symbols their meanings in quotes, as in EQUATE=\"Z={CT} X=A\"");
    }
  }

  private String setting(String name) {
    return settings.getOrDefault(name, "");
  }

  private boolean atEnd() {
    return in.peek() == ';' || in.peek() == Scanner.END;
  }

  private void matrix() {
    Position start = in.here();
    if (setting("DATATYPE").equals("CONTINUOUS") || setting("TOKENS").equals("YES")) {
      throw Problem.input(start, "a NEXUS matrix of numbers or words is not read; save it as CSV");
    } else if (setting("TRANSPOSE").equals("YES")
        || setting("NOLABELS").equals("YES")
        || setting("LABELS").equals("NO")) {
      throw Problem.input(
          start, "a matrix is read only if each row is a taxon and starts with its name");
    } else if (!setting("NCHAR").matches("[1-9]\\d{0,8}")) {
      throw Problem.input(start, "a matrix needs a DIMENSIONS command with its NCHAR");
    }
    int length = Integer.parseInt(setting("NCHAR"));
    int count =
        setting("NTAX").matches("\\d{1,9}")
            ? Integer.parseInt(setting("NTAX"))
            : file.taxa().size();
    if (setting("INTERLEAVE").equals("YES") || setting("INTERLEAVED").equals("YES")) {
      interleaved();
    } else {
      sequential(length);
    }
    for (Sequence sequence : sequences) {
      if (sequence.sites.length() != length) {
        throw sequence.wrongLength(sequence.sites.length(), length);
      }
    }
    if (sequences.isEmpty()) {
      throw Problem.input(start, "this matrix is empty");
    } else if (count > 0 && sequences.size() != count) {
      throw Problem.input(
          start, "the file declares " + count + " taxa, but its matrix has " + sequences.size());
    }
  }

  /** Whether dots stand for the first sequence's sites because the file says so. */
  boolean declaresMatches() {
    return settings.containsKey("MATCHCHAR");
  }

  private void interleaved() {
    Map<String, Sequence> byName = new HashMap<>();
    while (!atEnd()) {
      Sequence row = named();
      Sequence sequence = byName.computeIfAbsent(row.name, name -> row);
      if (byName.size() > sequences.size()) {
        sequences.add(row);
      }
      while (!in.atLineEnd() && !atEnd()) {
        site(sequence);
      }
    }
  }

  private void sequential(int length) {
    while (!atEnd()) {
      Sequence sequence = named();
      sequences.add(sequence);
      int onEarlierLines = 0;
      while (sequence.sites.length() < length) {
        onEarlierLines = in.atLineEnd() ? sequence.sites.length() : onEarlierLines;
        if (atEnd()) {
          return;
        }
        site(sequence);
      }
      if (!in.atLineEnd() && !atEnd() && (onEarlierLines > 0 || !followsSpace())) {
        throw Problem.input(
            sequence.position,
            "sequence '"
                + sequence.name
                + "' does not have the "
                + Words.count(length, "site")
                + " that the file declares; if the matrix is interleaved, FORMAT must say"
                + " INTERLEAVE");
      }
    }
  }

  private boolean followsSpace() {
    Position at = in.here();
    return Character.isWhitespace(at.source().text().charAt(at.offset() - 1));
  }

  private Sequence named() {
    Position at = in.here();
    return new Sequence(in.label(Scanner.SPACES + ";"), at);
  }

  private void site(Sequence sequence) {
    Position at = in.here();
    char symbol = in.peek();
    in.accept(symbol);
    String meaning = equates.get(Character.toUpperCase(symbol));
    sequence.add(
        symbol == '{' || symbol == '('
            ? set(at)
            : meaning == null
                ? standard(symbol)
                : meaning.length() == 1 ? standard(meaning.charAt(0)) : code(meaning, at),
        at);
  }

  /** The usual sign for one that FORMAT declares. Letters, such as N for missing, stay. */
  private char standard(char symbol) {
    String written = String.valueOf(Character.toUpperCase(symbol));
    if (written.equals(setting("MATCHCHAR"))) {
      return Alignments.MATCH;
    } else if (Character.isLetterOrDigit(symbol)) {
      return symbol;
    }
    return written.equals(setting("GAP")) ? '-' : written.equals(setting("MISSING")) ? '?' : symbol;
  }

  /** One letter for a site with several states, such as {@code {AG}}. */
  private char set(Position at) {
    String states = in.label("});\n").toUpperCase(Locale.ROOT).replaceAll("[\\s,]", "");
    if (!in.accept('}') && !in.accept(')')) {
      throw Problem.input(at, "this set of states is never closed");
    }
    return code(
        states
            .chars()
            .mapToObj(state -> equates.getOrDefault((char) state, Character.toString(state)))
            .collect(Collectors.joining()),
        at);
  }

  private char code(String states, Position at) {
    if (setting("DATATYPE").matches("DNA|RNA|NUCLEOTIDE") && states.matches("[ACGTU]+")) {
      return AMBIGUITY_CODES.charAt(
          states.replace('U', 'T').chars().distinct().map(c -> 1 << "ACGT".indexOf(c)).sum());
    } else if (!warnedOfSets) {
      warnedOfSets = true;
      warnings.accept(at + ": sites with several states, such as this one, are read as '?'");
    }
    return '?';
  }
}
