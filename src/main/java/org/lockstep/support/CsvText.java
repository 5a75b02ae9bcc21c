package org.lockstep.support;

import java.util.List;
import org.apache.commons.csv.CSVFormat;

/** Writes CSV in which users' text stays text. */
public final class CsvText {
  private CsvText() {}

  /** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
  public static String text(String text) {
    return text.matches("(?s)\\s*[=+@-].*|[\t\r'].*") ? "'" + text : text;
  }

  public static String row(List<String> cells) {
    return CSVFormat.DEFAULT.format(cells.toArray()) + "\n";
  }

  /** Undoes {@link #text}. */
  public static String unguarded(String cell) {
    return cell.startsWith("'") ? cell.substring(1) : cell;
  }
}
