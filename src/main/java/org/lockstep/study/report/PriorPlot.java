package org.lockstep.study.report;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** For each model, a parameter's posterior interval under its prior one. */
public final class PriorPlot {
  private static final String GREY = "#8a8a8a";
  private static final double TOP = 62;
  private static final double ROW = 40;
  private static final double WIDTH = 560;

  /** A narrower span of values has too few round ones for a log scale. */
  private static final double LEAST_RATIO = 10;

  /** {@code prior} is its low end, its median and its high end, or empty. */
  public record Row(IntervalPlot.Row posterior, List<Double> prior) {
    DoubleStream values() {
      return DoubleStream.concat(
          DoubleStream.of(posterior.low(), posterior.middle(), posterior.high()),
          prior.stream().mapToDouble(x -> x));
    }
  }

  private PriorPlot() {}

  /** A quantity that is a {@code size} gets a log scale, if its values allow one. */
  public static String draw(String title, String unit, boolean size, List<Row> rows) {
    int longest = rows.stream().mapToInt(row -> row.posterior.label().length()).max().orElse(0);
    double left = 24 + Svg.CHARACTER * longest;
    double bottom = TOP + ROW * rows.size();
    double[] values = rows.stream().flatMapToDouble(Row::values).sorted().toArray();
    Svg svg = new Svg(Math.max(left + WIDTH + 56, 24 + 8.5 * title.length()), bottom + 52, title);
    DoubleUnaryOperator x;
    if (size && values[0] > 0 && values[values.length - 1] >= LEAST_RATIO * values[0]) {
      LogScale scale = LogScale.covering(Arrays.stream(values), left, left + WIDTH);
      scale
          .ticks(48)
          .forEach(
              (label, at) -> {
                svg.line(at, TOP, at, bottom + 4, Svg.GRID, 1);
                svg.text(at, bottom + 19, "middle", label);
              });
      svg.line(left, bottom, left + WIDTH, bottom, Svg.INK, 1);
      svg.text(left + WIDTH / 2, bottom + 40, "middle", unit + ", on a log scale");
      x = scale::at;
    } else {
      Scale scale = Scale.covering(Arrays.stream(values), left, left + WIDTH);
      svg.axis(scale, TOP, bottom, unit);
      x = scale::at;
    }
    IntervalPlot.bar(svg, new IntervalPlot.Row("", 0, 14, 28, true), at -> left + at, 44);
    svg.text(left + 36, 48, "start", "posterior: median and 95% interval");
    if (rows.stream().anyMatch(row -> !row.prior.isEmpty())) {
      prior(svg, left + 290, left + 304, left + 318, 44);
      svg.text(left + 326, 48, "start", "prior");
    }
    for (int i = 0; i < rows.size(); i++) {
      double y = TOP + ROW * (i + 0.5);
      IntervalPlot.Row own = rows.get(i).posterior;
      svg.text(left - 10, y + 4, "end", own.label());
      double[] before = rows.get(i).prior.stream().mapToDouble(x::applyAsDouble).toArray();
      if (before.length > 0) {
        prior(svg, before[0], before[1], before[2], y - 9);
      }
      IntervalPlot.bar(svg, own, x, before.length > 0 ? y + 6 : y);
    }
    return svg.finish();
  }

  private static void prior(Svg svg, double low, double middle, double high, double y) {
    svg.box(low, y - 4, high - low, 8, GREY);
    svg.line(middle, y - 4, middle, y + 4, GREY, 2);
  }
}
