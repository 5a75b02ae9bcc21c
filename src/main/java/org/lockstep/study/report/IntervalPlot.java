package org.lockstep.study.report;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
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
      bar(chart.svg, rows.get(i), chart.scale::at, chart.y(i));
    }
    return chart.svg.finish();
  }

  static void bar(Svg svg, Row row, DoubleUnaryOperator x, double y) {
    String colour = Svg.colour(row.trusted ? 0 : 1);
    if (Double.isFinite(row.high - row.low)) {
      svg.path(
          new double[] {x.applyAsDouble(row.low), x.applyAsDouble(row.high)},
          new double[] {y, y},
          colour,
          !row.trusted);
    }
    if (Double.isFinite(row.middle)) {
      double middle = x.applyAsDouble(row.middle);
      svg.line(middle, y - 7, middle, y + 7, colour, 3);
    }
  }
}
