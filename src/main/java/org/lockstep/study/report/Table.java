package org.lockstep.study.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.language.value.Value;

/** Rows of text under a header, for a terminal or a page. */
public record Table(List<String> header, List<List<String>> rows) {
  public Table(String... header) {
    this(List.of(header), new ArrayList<>());
  }

  public void add(String... cells) {
    rows.add(List.of(cells));
  }

  /** With a fixed number of decimals; a dash for a figure that does not exist. */
  public static String fixed(double x, int decimals) {
    return Double.isNaN(x)
        ? "-"
        : Double.isInfinite(x)
            ? Value.Num.format(x)
            : String.format(Locale.ROOT, "%." + decimals + "f", x).replaceFirst("^-(?=[0.]*$)", "");
  }

  /** With three significant digits. */
  public static String brief(double x) {
    return x == 0 ? "0" : Math.abs(x) >= 100 ? fixed(x, 0) : String.format(Locale.ROOT, "%.3g", x);
  }

  /** With five significant digits. */
  public static String figure(double x) {
    return Double.isFinite(x) && x != Math.rint(x)
        ? String.format(Locale.ROOT, "%.5g", x)
        : Double.isNaN(x) ? "-" : Value.Num.format(x);
  }

  public String text() {
    List<List<String>> all = Stream.concat(Stream.of(header), rows.stream()).toList();
    int[] widths =
        IntStream.range(0, header.size())
            .map(c -> all.stream().mapToInt(row -> row.get(c).length()).max().orElse(0))
            .toArray();
    StringBuilder text = new StringBuilder();
    for (List<String> row : all) {
      for (int c = 0; c < widths.length; c++) {
        String padding = " ".repeat(widths[c] - row.get(c).length());
        text.append(c == 0 ? row.get(c) + padding : "  " + padding + row.get(c));
      }
      text.append('\n');
    }
    return text.toString();
  }
}
