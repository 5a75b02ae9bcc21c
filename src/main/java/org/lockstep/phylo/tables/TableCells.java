package org.lockstep.phylo.tables;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Strings;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;

/** Reads the cells of a table, which is a list of records. */
final class TableCells {
  private TableCells() {}

  /**
   * A record that gives each species a value, as R's named vectors and Python's dicts do, is a
   * table too.
   */
  static List<RecordValue> rows(Value table, String what) {
    if (table instanceof RecordValue byName) {
      RecordValue.Shape shape = new RecordValue.Shape(List.of("species", "state"));
      return IntStream.range(0, byName.names().size())
          .mapToObj(
              i -> new RecordValue(shape, new Value.Str(byName.names().get(i)), byName.get(i)))
          .toList();
    } else if (table instanceof ListValue list
        && list.size() > 0
        && list.items().stream().allMatch(RecordValue.class::isInstance)) {
      return list.items().stream().map(RecordValue.class::cast).toList();
    }
    throw Values.expected("a table of " + what, table);
  }

  /** Empty if the cell is missing. */
  static String text(RecordValue row, String column) {
    Value cell = row.get(column);
    return cell == null || cell == Value.Unit.UNIT ? "" : Strings.line(cell).strip();
  }

  /** Without a column that only numbers the rows, as R writes one. */
  static List<String> columns(List<RecordValue> rows) {
    return rows.get(0).names().stream()
        .filter(column -> !column.isEmpty() || rows.get(0).get("name") == null)
        .filter(
            column ->
                !column.matches("name|rowName|X")
                    || IntStream.range(0, rows.size())
                        .anyMatch(i -> !text(rows.get(i), column).matches("\\d+"))
                    || rows.get(0).names().size() < 3)
        .toList();
  }

  /** The first whose name matches, in any case. */
  static Optional<String> named(List<String> columns, String pattern) {
    return columns.stream().filter(column -> column.matches("(?i)" + pattern)).findFirst();
  }
}
