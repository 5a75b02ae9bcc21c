package org.lockstep.phylo.sequence;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lockstep.support.Line;
import org.lockstep.support.Source;

/** Reads FASTA. A name is its whole line, so that it may hold spaces. */
final class FastaReader {
  private FastaReader() {}

  /** A table's first column may be called {@code >5 mm}, so there a sequence must follow. */
  static boolean recognises(Source source, boolean namedAsTable) {
    return lines(source).limit(1).anyMatch(FastaReader::isName)
        && (!namedAsTable
            || lines(source)
                .skip(1)
                .limit(1)
                .anyMatch(line -> line.text().matches("[-?A-Za-z]{6,}")));
  }

  static List<Sequence> read(Source source) {
    List<Sequence> sequences = new ArrayList<>();
    for (Line line : lines(source).toList()) {
      if (isName(line)) {
        sequences.add(new Sequence(line.text().strip().substring(1).strip(), line.at(0)));
      } else {
        sequences.get(sequences.size() - 1).add(line, 0);
      }
    }
    return sequences;
  }

  private static boolean isName(Line line) {
    return line.startsWith(">");
  }

  private static Stream<Line> lines(Source source) {
    return Line.filled(source, 0).filter(line -> !line.startsWith(";") && !line.startsWith("#"));
  }
}
