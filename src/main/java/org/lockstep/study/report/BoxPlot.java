package org.lockstep.study.report;

import java.util.List;
import java.util.stream.DoubleStream;
import org.lockstep.inference.estimate.Sample;

/** Horizontal box plots, with whiskers to the last value within 1.5 interquartile ranges. */
public final class BoxPlot {

  /** One box. Values of {@code -inf} count towards its quartiles, and their number is shown. */
  public record Row(String label, int series, Sample values) {}

  private BoxPlot() {}

  /** Draws the rows, and a dashed line at {@code exact} unless that is NaN. */
  public static String draw(String title, String axis, List<Row> rows, double exact) {
    RowChart chart =
        new RowChart(
            title,
            axis,
            rows.stream().map(BoxPlot::label).toList(),
            DoubleStream.concat(
                rows.stream().flatMapToDouble(row -> row.values.values()), DoubleStream.of(exact)));
    Svg svg = chart.svg;
    for (int i = 0; i < rows.size(); i++) {
      box(svg, chart.scale, rows.get(i), chart.y(i));
    }
    if (Double.isFinite(exact)) {
      double x = chart.scale.at(exact);
      svg.path(new double[] {x, x}, new double[] {RowChart.TOP - 4, chart.bottom}, Svg.INK, true);
      svg.text(x, RowChart.TOP - 10, "middle", "exact " + Table.figure(exact));
    }
    return svg.finish();
  }

  private static String label(Row row) {
    long zeros = row.values.values().filter(x -> x == Double.NEGATIVE_INFINITY).count();
    return zeros == 0
        ? row.label
        : row.label + " (" + zeros + " of " + row.values.size() + " at -inf)";
  }

  private static void box(Svg svg, Scale scale, Row row, double y) {
    Sample values = row.values;
    if (values.values().noneMatch(Double::isFinite)) {
      return;
    }
    String colour = Svg.colour(row.series);
    double lower = values.quantile(0.25);
    double upper = values.quantile(0.75);
    double reach = Double.isFinite(upper - lower) ? 1.5 * (upper - lower) : 0;
    double[] inside =
        values.values().filter(x -> x >= lower - reach && x <= upper + reach).toArray();
    double first = inside.length == 0 ? lower : Math.min(lower, inside[0]);
    double last = inside.length == 0 ? upper : Math.max(upper, inside[inside.length - 1]);
    for (double[] whisker : List.of(new double[] {first, lower}, new double[] {last, upper})) {
      svg.line(scale.at(whisker[0]), y, scale.at(whisker[1]), y, colour, 1);
      svg.line(scale.at(whisker[0]), y - 6, scale.at(whisker[0]), y + 6, colour, 1);
    }
    svg.box(scale.at(lower), y - 11, scale.at(upper) - scale.at(lower), 22, colour);
    double median = scale.at(values.quantile(0.5));
    svg.line(median, y - 11, median, y + 11, colour, 2.5);
    values
        .values()
        .filter(x -> Double.isFinite(x) && (x < first || x > last))
        .forEach(x -> svg.dot(scale.at(x), y, colour));
  }
}
