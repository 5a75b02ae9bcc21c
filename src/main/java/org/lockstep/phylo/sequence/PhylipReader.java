package org.lockstep.phylo.sequence;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lockstep.support.Line;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Words;

/**
 * Reads PHYLIP. A file need not say whether it is interleaved, nor whether a name ends at a space,
 * after ten characters or, as in PAML, at two spaces, so each reading is tried against the counts
 * in its first line.
 */
final class PhylipReader {
  private static final Pattern COUNTS =
      Pattern.compile("\\s*+([1-9]\\d{0,8})[ \\t]+([1-9]\\d{0,8})([ \\t][ \\tISis]*)?\\n");
  private static final Pattern FIRST_WORD = Pattern.compile("\\s*\\S+");
  private static final List<Pattern> NAMES =
      List.of(FIRST_WORD, Pattern.compile(".{0,10}"), Pattern.compile("\\s*\\S+( \\S+)*+"));

  private final int count;
  private final int length;
  private final List<Line> lines;
  private final List<Problem> failures = new ArrayList<>();

  private PhylipReader(int count, int length, List<Line> lines) {
    this.count = count;
    this.length = length;
    this.lines = lines;
  }

  /** PAML's tree files start with two counts as well. */
  static boolean recognises(Source source) {
    Matcher counts = COUNTS.matcher(source.text());
    return counts.lookingAt()
        && Line.filled(source, counts.end())
            .limit(1)
            .anyMatch(
                line ->
                    !line.startsWith("(")
                        && !line.startsWith("[")
                        && !line.text().matches("[-+.\\d\\s]*\t[-+.\\d\\s]*"));
  }

  static List<Sequence> read(Source source) {
    Matcher counts = COUNTS.matcher(source.text());
    if (!counts.lookingAt()) {
      throw Problem.input(source.at(0), "expected the numbers of sequences and of sites");
    }
    PhylipReader reader =
        new PhylipReader(
            Integer.parseInt(counts.group(1)),
            Integer.parseInt(counts.group(2)),
            Line.filled(source, counts.end()).toList());
    String options = Objects.requireNonNullElse(counts.group(3), "").toUpperCase(Locale.ROOT);
    boolean wraps = reader.lines.size() > reader.count && reader.count > 1;
    Optional<List<Sequence>> interleaved =
        wraps && options.contains("S") ? Optional.empty() : reader.attempt(true);
    Optional<List<Sequence>> sequential =
        wraps && (options.contains("S") || !options.contains("I"))
            ? reader.attempt(false)
            : Optional.empty();
    // PAML puts each name on a line of its own, and says so if the file is interleaved.
    boolean nameAlone = FIRST_WORD.matcher(reader.lines.get(0).text().strip()).matches();
    if (interleaved.isPresent() && sequential.isPresent() && !nameAlone) {
      throw Problem.input(
          source.at(counts.end(2)),
          "this file can be read as interleaved or as sequential; write I or S after the counts");
    }
    return sequential.or(() -> interleaved).orElseThrow(reader::likeliestFailure);
  }

  /** The reading that got furthest is likely to be the one that was meant. */
  private Problem likeliestFailure() {
    return Collections.max(
        failures,
        Comparator.comparingInt(failure -> Objects.requireNonNull(failure.position()).offset()));
  }

  private Optional<List<Sequence>> attempt(boolean interleaved) {
    for (Pattern name : NAMES) {
      try {
        return Optional.of(interleaved ? interleaved(name) : sequential(name));
      } catch (Problem failure) {
        failures.add(failure);
      }
    }
    return Optional.empty();
  }

  private List<Sequence> interleaved(Pattern name) {
    List<Sequence> sequences = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      if (i < count) {
        sequences.add(named(line, name));
      } else {
        Sequence sequence = sequences.get(i % count);
        boolean namedAgain = line.text().replace('\t', ' ').startsWith(sequence.name + " ");
        sequence.add(line, namedAgain ? sequence.name.length() : 0);
      }
    }
    sequences.forEach(this::checkLength);
    return counted(sequences);
  }

  private List<Sequence> sequential(Pattern name) {
    List<Sequence> sequences = new ArrayList<>();
    int next = 0;
    while (next < lines.size()) {
      if (sequences.size() == count) {
        throw Problem.input(
            lines.get(next).at(0),
            "the file goes on after the " + Words.count(count, "sequence") + " it declares");
      }
      Sequence sequence = named(lines.get(next++), name);
      while (sequence.sites.length() < length && next < lines.size()) {
        sequence.add(lines.get(next++), 0);
      }
      checkLength(sequence);
      sequences.add(sequence);
    }
    return counted(sequences);
  }

  private void checkLength(Sequence sequence) {
    if (sequence.sites.length() != length) {
      throw sequence.wrongLength(sequence.sites.length(), length);
    }
  }

  private List<Sequence> counted(List<Sequence> sequences) {
    if (sequences.size() < count) {
      Line last = lines.get(lines.size() - 1);
      throw Problem.input(
          last.at(last.text().length()),
          "the file declares "
              + Words.count(count, "sequence")
              + ", but ends after "
              + sequences.size());
    }
    return sequences;
  }

  private static Sequence named(Line line, Pattern name) {
    Matcher found = name.matcher(line.text());
    int end = found.lookingAt() ? found.end() : 0;
    Sequence sequence = new Sequence(line.text().substring(0, end).strip(), line.at(0));
    sequence.add(line, end);
    return sequence;
  }
}
