package org.lockstep.phylo.dna;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Strings;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.tree.TipNames;

/** An alignment of nucleotides, with each pattern of its sites counted once. */
final class SitePatterns {
  /** The IUPAC code of each set of bases, at the sum of A = 1, C = 2, G = 4 and T = 8. */
  private static final String CODES = "?ACMGRSVTWYHKDBN";

  private static final int ANY = 15;

  final TipNames names;
  final List<String> sequences = new ArrayList<>();

  /** By sequence and pattern, the set of bases. */
  final byte[][] bases;

  final int[] counts;

  /** By pattern, the bases that every sequence could have. */
  final byte[] shared;

  /**
   * A list of {@code {name, sequence}}, or a record of sequences. A sequence is a string, or a list
   * of letters.
   */
  SitePatterns(Value alignment) {
    List<String> texts = new ArrayList<>();
    if (alignment instanceof RecordValue byName) {
      sequences.addAll(byName.names());
      IntStream.range(0, sequences.size()).forEach(i -> texts.add(text(byName.get(i))));
    } else {
      for (Value row : Values.list(alignment).items()) {
        if (!(row instanceof RecordValue)) {
          throw Values.expected(
              "a record with a name and a sequence, for each row of the alignment,", row);
        }
        sequences.add(Strings.line(RecordValue.field(row, "name")));
        texts.add(text(RecordValue.field(row, "sequence")));
      }
    }
    if (texts.isEmpty()
        || texts.stream().anyMatch(text -> text.length() != texts.get(0).length())
        || Set.copyOf(sequences).size() < sequences.size()) {
      throw new ValueException(
          "an alignment needs sequences of one length, each with a name of its own",
          alignment,
          false);
    }
    names = new TipNames(sequences);
    byte[][] codes = new byte[texts.size()][texts.get(0).length()];
    for (int row = 0; row < codes.length; row++) {
      for (int site = 0; site < codes[row].length; site++) {
        codes[row][site] = (byte) code(texts.get(row).charAt(site), row, site, alignment);
      }
    }
    Map<String, Integer> patterns = new LinkedHashMap<>();
    for (int site = 0; site < texts.get(0).length(); site++) {
      char[] column = new char[texts.size()];
      for (int row = 0; row < column.length; row++) {
        column[row] = (char) codes[row][site];
      }
      patterns.merge(new String(column), 1, Integer::sum);
    }
    counts = patterns.values().stream().mapToInt(count -> count).toArray();
    bases = new byte[texts.size()][counts.length];
    shared = new byte[counts.length];
    Arrays.fill(shared, (byte) ANY);
    int pattern = 0;
    for (String column : patterns.keySet()) {
      for (int row = 0; row < bases.length; row++) {
        bases[row][pattern] = (byte) column.charAt(row);
        shared[pattern] &= bases[row][pattern];
      }
      pattern++;
    }
  }

  private static String text(Value sequence) {
    return sequence instanceof ListValue letters
        ? letters.items().stream().map(Values::string).collect(Collectors.joining())
        : Values.string(sequence);
  }

  private int code(char letter, int row, int site, Value alignment) {
    char capital = Character.toUpperCase(letter);
    int code = "-?X".indexOf(capital) >= 0 ? ANY : CODES.indexOf(capital == 'U' ? 'T' : capital);
    if (code < 0) {
      throw new ValueException(
          "the sequence '%s' has '%s' at site %s, which is no nucleotide and no IUPAC code for one. The alignment must be DNA or RNA"
              .formatted(sequences.get(row), letter, site + 1),
          alignment,
          false);
    }
    return code;
  }
}
