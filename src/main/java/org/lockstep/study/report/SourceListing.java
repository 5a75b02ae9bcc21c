package org.lockstep.study.report;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.language.analysis.AnalysisResult;
import org.lockstep.language.analysis.Verdict;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.support.Position;
import org.lockstep.support.Source;

/** A model's source, and that of its imports, with a verdict under each weight and sample. */
public final class SourceListing {
  /** A line of output; {@code mark} is the verdict that it shows, or empty. */
  public record Line(String mark, String text) {}

  /** {@code noun} follows the verdict's word. */
  private record Mark(Verdict verdict, String noun) {
    int offset() {
      return verdict.position().offset();
    }
  }

  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_]+|\\S");

  private SourceListing() {}

  /** With {@code terms}, the word that each dynamic term points at is underlined. */
  public static List<Line> of(Program program, AnalysisResult alignment, boolean terms) {
    List<Line> lines = of(program.source(), alignment, terms);
    for (Source imported : program.imports()) {
      if (!marks(imported, alignment).isEmpty()) {
        lines.add(new Line("", ""));
        lines.add(new Line("", "imported from " + imported + ":"));
        lines.addAll(of(imported, alignment, terms));
      }
    }
    return lines;
  }

  private static List<Line> of(Source source, AnalysisResult alignment, boolean terms) {
    BitSet underlined = new BitSet();
    Matcher word = WORD.matcher(source.text());
    for (Term term : terms ? alignment.dynamicTermsIn(source) : List.<Term>of()) {
      if (word.find(term.position().offset())) {
        underlined.set(word.start(), word.end());
      }
    }
    List<Line> lines = new ArrayList<>();
    Deque<Mark> marks = new ArrayDeque<>(marks(source, alignment));
    int start = 0;
    int number = 1;
    for (String text : source.text().lines().toList()) {
      int end = start + text.length();
      String mark =
          marks.stream()
              .takeWhile(next -> next.offset() <= end)
              .filter(next -> next.noun.isEmpty())
              .findFirst()
              .map(weight -> word(weight.verdict))
              .orElse("");
      lines.add(
          new Line(
              mark, String.format(Locale.ROOT, "%4d | %s", number++, text.replace('\t', ' '))));
      BitSet under = underlined.get(start, end);
      if (!under.isEmpty()) {
        lines.add(
            note(
                "",
                0,
                IntStream.range(0, under.length())
                    .mapToObj(i -> under.get(i) ? "~" : " ")
                    .collect(Collectors.joining())));
      }
      while (!marks.isEmpty() && marks.getFirst().offset() <= end) {
        explain(marks.removeFirst(), lines);
      }
      start = end + 1;
    }
    return lines;
  }

  private static List<Mark> marks(Source source, AnalysisResult alignment) {
    return Stream.concat(
            alignment.weightsIn(source).stream().map(weight -> new Mark(weight, "")),
            alignment.samplesIn(source).stream().map(sample -> new Mark(sample, " sample")))
        .sorted(Comparator.comparingInt(Mark::offset))
        .toList();
  }

  public static String word(Verdict verdict) {
    return verdict.kind().name().toLowerCase(Locale.ROOT);
  }

  private static void explain(Mark marked, List<Line> lines) {
    Verdict verdict = marked.verdict;
    int indent = verdict.position().column() - 1;
    String mark = word(verdict);
    lines.add(
        note(
            mark,
            indent,
            "^ "
                + mark
                + marked.noun
                + (verdict.reason().isEmpty() ? "" : ": " + verdict.reason())));
    if (verdict.kind() == Verdict.Kind.MIXED) {
      lines.add(
          note(
              mark,
              indent + 2,
              "aligned when called at " + places(verdict, verdict.alignedCalls())));
      lines.add(
          note(
              mark,
              indent + 2,
              "dynamic when called at " + places(verdict, verdict.dynamicCalls())));
    }
  }

  private static String places(Verdict verdict, List<Position> positions) {
    return positions.stream()
        .map(position -> position.within(verdict.position().source()))
        .collect(Collectors.joining(", "));
  }

  private static Line note(String mark, int indent, String text) {
    return new Line(mark, "     | " + " ".repeat(indent) + text);
  }
}
