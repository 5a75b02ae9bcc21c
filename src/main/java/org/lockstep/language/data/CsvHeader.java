package org.lockstep.language.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.lockstep.support.Line;
import org.lockstep.support.Source;

/** Finds a table's header below any comments and title, and the separator of its cells. */
final class CsvHeader {
  private static final int MOST_TITLE_LINES = 10;

  /** How many lines are looked at to tell a header from a title. */
  private static final int SAMPLE = 30;

  private final List<Line> lines;
  private final String declared;

  /** {@code declared} is the separator that the file names, or empty. */
  CsvHeader(Source source, int start, String declared) {
    this.declared = declared;
    long comments = filled(source, start).takeWhile(CsvHeader::isComment).count();
    lines = filled(source, start).skip(Math.max(0, comments - 1)).limit(SAMPLE).toList();
  }

  /** The lines that hold more than separators and quotes. */
  static Stream<Line> filled(Source source, int start) {
    return Line.filled(source, start).filter(line -> !line.text().matches("[\\s\u00a0,;|\"]*"));
  }

  static CSVFormat format(char separator) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(separator)
        .setIgnoreEmptyLines(false)
        .setIgnoreSurroundingSpaces(true)
        .get();
  }

  /**
   * The most frequent separator in the first line that has one. So a header is not mistaken for a
   * single column, and a single column may hold decimal commas.
   */
  char separator(Line header) {
    if (!declared.isEmpty()) {
      return declared.charAt(0);
    }
    String first =
        Line.filled(header.source(), header.start())
            .map(Line::text)
            .filter(line -> !Scalars.hasDecimalComma(line.strip()))
            .map(line -> line.replaceAll("\"[^\"]*\"", ""))
            .filter(line -> !line.isBlank() && line.matches(".*[;\t,|].*"))
            .findFirst()
            .orElse("");
    return Stream.of(';', '\t', ',', '|')
        .max(Comparator.comparingLong(c -> first.chars().filter(x -> x == c).count()))
        .orElseThrow();
  }

  /** The header's line. The file must not be blank. */
  Line find() {
    int first = lines.size() > 1 && isComment(lines.get(0)) && !isCommentedHeader() ? 1 : 0;
    for (int i = first + 1; i <= first + MOST_TITLE_LINES && i + 1 < lines.size(); i++) {
      if (isHeaderUnderTitle(first, i)) {
        return lines.get(i);
      }
    }
    return lines.get(first);
  }

  private static boolean isComment(Line line) {
    return line.startsWith("#") || line.startsWith("\"#");
  }

  /** Some programs start the header itself with a #, and then no other row names the columns. */
  private boolean isCommentedHeader() {
    char separator = separator(lines.get(0));
    List<String> cells = cells(0, separator);
    List<String> next = cells(1, separator);
    return cells.size() >= next.size()
        && width(cells) >= width(next)
        && fitsNextRow(0)
        && (!isNames(next) || (!cells.get(0).startsWith("# ") && !headsNumbers(1, separator)));
  }

  private boolean isHeaderUnderTitle(int title, int header) {
    char separator = separator(lines.get(header));
    List<String> names = cells(header, separator);
    if (!isNames(names) || !fitsNextRow(header)) {
      return false;
    }
    boolean apart = lines.get(header).start() > lines.get(header - 1).end() + 1;
    boolean looksLikeTable =
        width(cells(title, separator(lines.get(title)))) > 1 && fitsNextRow(title);
    if (width(names) == 1 || looksLikeTable) {
      // The widths tell nothing, so only names above numbers, set off from a title, will do.
      boolean underPhrase =
          header == title + 1 && !looksLikeTable && lines.get(title).text().strip().contains(" ");
      return (apart || underPhrase)
          && headsNumbers(header, separator)
          && (header == title + 1 || !looksLikeTable);
    }
    for (int i = title; i < header; i++) {
      int width = width(cells(i, separator));
      if (width > 1 && (width == width(names) || !headsNumbers(header, separator))) {
        return false;
      }
    }
    return true;
  }

  private boolean fitsNextRow(int line) {
    char separator = separator(lines.get(line));
    int width = width(cells(line, separator));
    List<String> next = cells(line + 1, separator);
    return next.size() >= width && width(next) <= width;
  }

  /** Whether some column has nothing but numbers below this line. */
  private boolean headsNumbers(int line, char separator) {
    List<List<String>> rows =
        IntStream.range(line + 1, lines.size()).mapToObj(i -> cells(i, separator)).toList();
    for (int column = 0; column < cells(line, separator).size(); column++) {
      int index = column;
      List<String> filled =
          rows.stream()
              .map(row -> index < row.size() ? row.get(index) : "")
              .filter(cell -> !CsvReader.MISSING.contains(cell))
              .toList();
      if (!filled.isEmpty() && filled.stream().allMatch(Scalars::isNumberWithPointOrComma)) {
        return true;
      }
    }
    return false;
  }

  /** The first column may have no name, as in R's tables. */
  private static boolean isNames(List<String> cells) {
    List<String> names = cells.subList(0, width(cells));
    return !names.isEmpty()
        && names.stream().noneMatch(Scalars::isNumberWithPointOrComma)
        && names.stream()
            .skip(names.get(0).isEmpty() ? 1 : 0)
            .noneMatch(CsvReader.MISSING::contains);
  }

  /** The number of cells up to the last that is filled. */
  static int width(List<String> cells) {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  private List<String> cells(int line, char separator) {
    String text = lines.get(line).text();
    try (CSVParser parser = CSVParser.parse(text, format(separator))) {
      return parser.stream().flatMap(CSVRecord::stream).toList();
    } catch (IOException | UncheckedIOException strayQuote) {
      return List.of(text);
    }
  }
}
