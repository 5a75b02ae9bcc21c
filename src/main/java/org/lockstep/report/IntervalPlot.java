package org.lockstep.report;

import java.util.List;
import java.util.stream.DoubleStream;

/** Estimates as ticks on horizontal bars. */
public final class IntervalPlot {
  /** An estimate that is not {@code trusted} gets a dashed bar in another colour. */
  public record Row(String label, double low, double middle, double high, boolean trusted) {}

  private IntervalPlot() {}

  public static String draw(String title, String axis, List<Row> rows) {
    RowChart chart =
        new RowChart(
            title,
            axis,
            rows.stream().map(Row::label).toList(),
            rows.stream().flatMapToDouble(row -> DoubleStream.of(row.low, row.middle, row.high)));
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      double y = chart.y(i);
      String colour = Svg.colour(row.trusted ? 0 : 1);
      if (Double.isFinite(row.high - row.low)) {
        chart.svg.path(
            new double[] {chart.scale.at(row.low), chart.scale.at(row.high)},
            new double[] {y, y},
            colour,
            !row.trusted);
      }
      if (Double.isFinite(row.middle)) {
        chart.svg.line(
            chart.scale.at(row.middle), y - 7, chart.scale.at(row.middle), y + 7, colour, 3);
      }
    }
    return chart.svg.finish();
  }
}
