package org.lockstep.language.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.support.Line;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Words;

/** Reads a table with a header as a list of records. It refuses what it would have to guess. */
public final class CsvReader {
  private static final Pattern EXCEL_SEPARATOR = Pattern.compile("(?i)sep=([^\"\n])\n");
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern STATE_SET = Pattern.compile("[{(]?\\d( *[&/|] *\\d)++[})]?");
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)((grand )?totals?|sum|mean|average):?");
  static final Set<String> MISSING = Set.of("", "NA", "N/A", "#N/A", "NaN", "NULL", "null");

  private record Row(Position position, List<String> cells) {
    boolean isEmpty() {
      return CsvHeader.width(cells) == 0;
    }

    /** Whether its line has nothing at all, not even a pair of quotes. */
    boolean isBlankLine() {
      return isEmpty() && !position.source().text().startsWith("\"", position.offset());
    }
  }

  private final List<Row> rows = new ArrayList<>();
  private final char separator;

  private CsvReader(Line header, char separator) {
    this.separator = separator;
    Source source = header.source();
    Position at = header.at(0);
    try (CSVParser parser =
        CSVParser.parse(source.text().substring(header.start()), CsvHeader.format(separator))) {
      for (CSVRecord record : parser) {
        at = header.at((int) record.getCharacterPosition());
        rows.add(
            new Row(at, record.stream().map(cell -> cell.replace('\u00a0', ' ').strip()).toList()));
      }
    } catch (IOException | UncheckedIOException e) {
      throw Problem.input(
          rows.isEmpty() ? at : source.at(at.line() + 1, 1),
          "a quote is misplaced or never closed in this row");
    }
  }

  public static Value read(Source source, Consumer<String> warnings) {
    Matcher declared = EXCEL_SEPARATOR.matcher(source.text());
    int start = declared.lookingAt() ? declared.end() : 0;
    Line first =
        CsvHeader.filled(source, start)
            .findFirst()
            .orElseThrow(() -> Problem.input(source.at(0), "the file is empty"));
    CsvHeader search = new CsvHeader(source, first.start(), start > 0 ? declared.group(1) : "");
    Optional<Character> ofR = start > 0 ? Optional.empty() : RowNames.separator(first);
    Line header = ofR.isPresent() ? first : search.find();
    if (header.start() > first.start()) {
      warnings.accept(
          header.at(0) + ": this line is read as the header, and the text above it is skipped");
    }
    CsvReader reader = new CsvReader(header, ofR.orElseGet(() -> search.separator(header)));
    reader.dropEmptyRows(warnings);
    if (reader.rows.isEmpty()) {
      throw Problem.input(source.at(0), "the file is empty");
    }
    Row last = reader.rows.get(reader.rows.size() - 1);
    if (reader.rows.size() > 2 && SUMMARY.matcher(last.cells.get(0)).matches()) {
      warnings.accept(
          last.position
              + ": the row '"
              + last.cells.get(0)
              + "' is read as data; delete it if it sums up the others");
    }
    Row names = reader.rows.remove(0);
    return reader.records(
        ofR.isPresent() || reader.separator == '\t' ? reader.withRowNames(names) : names);
  }

  /**
   * With commas, rows that are too wide more often hold decimal commas, so this is only for R's own
   * forms.
   */
  private Row withRowNames(Row header) {
    boolean isShort =
        rows.stream().allMatch(row -> row.cells.size() == header.cells.size() + 1)
            && rows.stream().anyMatch(row -> !row.cells.get(header.cells.size()).isEmpty())
            && rows.stream().map(row -> row.cells.get(0)).distinct().count() == rows.size();
    return isShort
        ? new Row(
            header.position,
            Stream.concat(Stream.of(RowNames.field(header.cells)), header.cells.stream()).toList())
        : header;
  }

  /** In a single column, an empty row is a missing value, and to drop it would shift a series. */
  private void dropEmptyRows(Consumer<String> warnings) {
    if (rows.get(0).isEmpty() || CsvHeader.width(rows.get(0).cells) > 1) {
      rows.removeIf(Row::isEmpty);
      return;
    }
    while (rows.get(rows.size() - 1).isBlankLine()) {
      rows.remove(rows.size() - 1);
    }
    List<Row> blank = rows.stream().filter(Row::isBlankLine).toList();
    if (blank.isEmpty()) {
      return;
    }
    boolean doubleSpaced =
        blank.size() > 1
            && IntStream.range(0, rows.size())
                .allMatch(i -> rows.get(i).isBlankLine() == (i % 2 == 1));
    if (doubleSpaced) {
      rows.removeIf(Row::isBlankLine);
    }
    warnings.accept(
        blank.get(0).position
            + (doubleSpaced
                ? ": every other line is blank, and these are skipped; write NA for a missing value"
                : ": a blank line in a single column is read as a missing value; write NA for one,"
                    + " or delete the line"));
  }

  private Value records(Row header) {
    List<String> names = names(header);
    Value[][] table = new Value[rows.size()][names.size()];
    for (Row row : rows) {
      if (row.cells.size() < names.size()
          || row.cells.stream().skip(names.size()).anyMatch(cell -> !cell.isEmpty())) {
        throw Problem.input(
            row.position,
            "this row has "
                + Words.count(row.cells.size(), "cell")
                + " but the header has "
                + names.size()
                + "; the first row must name every column"
                + (separator == ','
                        && String.join(",", row.cells).matches("(.*,)?\\d{1,3},\\d{3}([.,].*)?")
                    ? ". A thousands separator in a number would also split it in two"
                    : ""));
      }
    }
    for (int column = 0; column < names.size(); column++) {
      fill(table, column, names.get(column));
    }
    // A first column with no heading holds row names. It can be read under either name.
    List<String> fields = new ArrayList<>(names);
    if (names.get(0).isEmpty() && !names.contains(RowNames.field(names))) {
      fields.add(RowNames.field(names));
    }
    RecordValue.Shape shape = new RecordValue.Shape(fields);
    return ListValue.copyOf(
        Arrays.stream(table)
            .map(
                values ->
                    new RecordValue(
                        shape,
                        IntStream.range(0, fields.size())
                            .mapToObj(i -> values[i % values.length])
                            .toArray(Value[]::new)))
            .toList());
  }

  private static List<String> names(Row header) {
    List<String> names = header.cells.subList(0, CsvHeader.width(header.cells));
    if (names.stream().allMatch(Scalars::isNumberWithPointOrComma)) {
      throw Problem.input(
          header.position, "the first row must name the columns, but holds numbers");
    } else if (Set.copyOf(names).size() < names.size()) {
      throw Problem.input(header.position, "two columns have the same name");
    }
    return names;
  }

  private void fill(Value[][] table, int column, String name) {
    List<String> cells =
        rows.stream().map(row -> row.cells.get(column).replace('\u2212', '-')).toList();
    boolean commas = cells.stream().anyMatch(Scalars::hasDecimalComma);
    List<String> marked =
        cells.stream()
            .filter(cell -> Scalars.isNumberWithPointOrComma(cell) && cell.matches(".*[.,].*"))
            .toList();
    if (commas
        && (marked.stream().anyMatch(cell -> cell.contains("."))
            || marked.stream()
                .allMatch(cell -> MAYBE_THOUSANDS.matcher(cell).matches() && separator != ';'))) {
      String cell = marked.stream().filter(Scalars::hasDecimalComma).findFirst().orElseThrow();
      throw Problem.input(
          rows.get(cells.indexOf(cell)).position,
          "the comma in '"
              + cell
              + "' could mark decimals or thousands; write column '"
              + name
              + "' with decimal points only");
    }
    // Among words, a question mark is one more word. Sets of states, such as 0&1, make all the
    // column words.
    boolean hasSets =
        cells.stream().anyMatch(cell -> STATE_SET.matcher(cell).matches()) && marked.isEmpty();
    boolean isOfNumbers =
        !hasSets
            && cells.stream().anyMatch(Scalars::isNumberWithPointOrComma)
            && cells.stream()
                    .filter(cell -> !cell.equals("?") && !MISSING.contains(cell))
                    .collect(
                        Collectors.averagingDouble(
                            cell -> Scalars.isNumberWithPointOrComma(cell) ? 1 : 0))
                >= 0.5;
    List<Value> values =
        cells.stream()
            .map(
                cell ->
                    MISSING.contains(cell) || (isOfNumbers && cell.equals("?"))
                        ? Value.Unit.UNIT
                        : Scalars.read(
                            Scalars.hasDecimalComma(cell) ? cell.replace(',', '.') : cell))
            .toList();
    long texts = values.stream().filter(Value.Str.class::isInstance).count();
    long numbers = values.stream().filter(Value.Num.class::isInstance).count();
    for (int i = 0; i < table.length; i++) {
      if (!hasSets && numbers >= texts && values.get(i) instanceof Value.Str) {
        throw Problem.input(
            rows.get(i).position,
            "column '"
                + name
                + "' holds numbers, but '"
                + cells.get(i)
                + (Values.hasThousands(cells.get(i))
                    ? "' has a thousands separator; write it without"
                    : "' is not one; leave a missing value empty or write NA"));
      }
      table[i][column] =
          texts > 0 && values.get(i) != Value.Unit.UNIT
              ? new Value.Str(rows.get(i).cells.get(column))
              : values.get(i);
    }
  }
}
