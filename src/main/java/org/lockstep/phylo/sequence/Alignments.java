package org.lockstep.phylo.sequence;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.nexus.Nexus;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Words;

/** Reads a FASTA, NEXUS or PHYLIP alignment as a list of {@code {name, sequence}}. */
public final class Alignments {
  /** Stands for what the first sequence has at the same site. */
  static final char MATCH = '.';

  private static final RecordValue.Shape ROW = new RecordValue.Shape(List.of("name", "sequence"));

  private Alignments() {}

  /** Whether a file holds an alignment, and no tree. */
  public static boolean recognises(Source source, boolean namedAsTable) {
    return Nexus.open(source)
        .map(MatrixReader::recognises)
        .orElseGet(
            () -> FastaReader.recognises(source, namedAsTable) || PhylipReader.recognises(source));
  }

  /** The name of the format of a file that it {@link #recognises}. */
  public static String format(Source source) {
    if (Nexus.open(source).isPresent()) {
      return "NEXUS";
    }
    return PhylipReader.recognises(source) ? "PHYLIP" : "FASTA";
  }

  /** Reads a file that it {@link #recognises}. */
  public static Value read(Source source, Consumer<String> warnings) {
    Optional<MatrixReader> matrix =
        Nexus.open(source).map(file -> new MatrixReader(file, warnings));
    List<Sequence> sequences =
        matrix
            .map(MatrixReader::read)
            .orElseGet(
                () ->
                    PhylipReader.recognises(source)
                        ? PhylipReader.read(source)
                        : FastaReader.read(source));
    check(sequences);
    if (sequences.stream().anyMatch(Alignments::hasMatches)) {
      fillMatches(sequences, matrix.filter(MatrixReader::declaresMatches).isPresent(), warnings);
    }
    return ListValue.copyOf(
        sequences.stream()
            .map(
                row ->
                    new RecordValue(
                        ROW, new Value.Str(row.name), new Value.Str(row.sites.toString())))
            .toList());
  }

  private static void check(List<Sequence> sequences) {
    Sequence first = sequences.get(0);
    Map<String, Sequence> byName = new HashMap<>();
    for (Sequence row : sequences) {
      Sequence earlier = byName.put(row.name, row);
      if (earlier != null) {
        throw Problem.input(
            row.position,
            "the name '%s' is also on line %s; each sequence needs its own"
                .formatted(row.name, earlier.position.line()));
      } else if (row.sites.isEmpty()) {
        throw Problem.input(row.position, "sequence '" + row.name + "' is empty");
      } else if (row.sites.length() != first.sites.length()) {
        throw Problem.input(
            row.position,
            "sequence '%s' has %s but '%s' has %s; align the sequences, so that all have one length"
                .formatted(
                    row.name,
                    Words.count(row.sites.length(), "site"),
                    first.name,
                    first.sites.length()));
      }
    }
  }

  private static boolean hasMatches(Sequence row) {
    return row.sites.indexOf(String.valueOf(MATCH)) >= 0;
  }

  /** Some programs write a gap as a dot, so a meaning that the file does not declare is told. */
  private static void fillMatches(
      List<Sequence> sequences, boolean declared, Consumer<String> warnings) {
    Sequence first = sequences.get(0);
    if (hasMatches(first)) {
      throw Problem.input(
          first.position,
          "a dot or other match character repeats the first sequence, so that one cannot hold any;"
              + " write gaps as '-'");
    } else if (!declared) {
      warnings.accept(
          "%s: a dot is read as what the first sequence, '%s', has at that site; write gaps as '-'"
              .formatted(first.position.source(), first.name));
    }
    for (Sequence row : sequences) {
      for (int i = 0; i < row.sites.length(); i++) {
        if (row.sites.charAt(i) == MATCH) {
          row.sites.setCharAt(i, first.sites.charAt(i));
        }
      }
    }
  }
}
