package org.lockstep.language.data;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lockstep.support.Line;

/** Recognises the tables that R writes with row names, whose header is one cell short. */
final class RowNames {
  private static final String QUOTED = "\"[^\"]*+\"";

  private RowNames() {}

  /** The separator, if the names of the columns and of the rows are in quotes, as by default. */
  static Optional<Character> separator(Line header) {
    List<String> rows =
        Line.filled(header.source(), header.end()).limit(2).map(Line::text).toList();
    return Stream.of(' ', '\t', ',', ';')
        .filter(
            separator ->
                !rows.isEmpty() && header.text().matches(QUOTED + "(" + separator + QUOTED + ")*+"))
        .filter(separator -> rows.stream().allMatch(row -> row.matches(QUOTED + separator + ".*")))
        .filter(
            separator ->
                separator == ' '
                    || rows.stream()
                        .allMatch(
                            row -> cells(row, separator) == cells(header.text(), separator) + 1))
        .filter(
            separator ->
                separator == ' ' || separator == '\t' || cells(header.text(), separator) > 1)
        .findFirst();
  }

  private static long cells(String line, char separator) {
    return 1 + line.replaceAll(QUOTED, "").chars().filter(c -> c == separator).count();
  }

  /** The field that holds them. */
  static String field(List<String> columns) {
    return columns.contains("name") ? "rowName" : "name";
  }
}
