package org.lockstep.study.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Histogram;

/** Figures with two numeric axes. */
public final class Charts {
  private static final double LEFT = 84;
  private static final double RIGHT = 720;
  private static final double TOP = 56;
  private static final double BOTTOM = 290;
  private static final int MOST_POINTS = 600;
  private static final int KEYS = 4;

  private final Svg svg;
  private final Scale x;
  private final Scale y;

  private Charts(String title, String xTitle, DoubleStream xs, String yTitle, DoubleStream ys) {
    svg = new Svg(Math.max(RIGHT + 36, 24 + 8.5 * title.length()), BOTTOM + 52, title);
    x = Scale.covering(xs, LEFT, RIGHT);
    y = Scale.covering(ys, BOTTOM, TOP);
    y.ticks()
        .forEach(
            (label, height) -> {
              svg.line(LEFT - 4, height, RIGHT, height, Svg.GRID, 1);
              svg.text(LEFT - 8, height + 4, "end", label);
            });
    svg.axis(x, TOP, BOTTOM, xTitle);
    svg.uprightText(18, (TOP + BOTTOM) / 2, yTitle);
  }

  /** A histogram, under the exact density as a dashed curve if there is one. */
  public static String histogram(
      String title, String name, Histogram histogram, @Nullable DoubleUnaryOperator exact) {
    List<Double> densities = histogram.densities();
    double high = histogram.edge(densities.size());
    double[] grid =
        IntStream.rangeClosed(0, 200)
            .mapToDouble(i -> histogram.low() + i * (high - histogram.low()) / 200)
            .toArray();
    double[] curve = exact == null ? new double[0] : Arrays.stream(grid).map(exact).toArray();
    Charts chart =
        new Charts(
            title,
            name,
            Arrays.stream(grid),
            "density",
            andZero(
                DoubleStream.concat(densities.stream().mapToDouble(d -> d), Arrays.stream(curve))));
    for (int bin = 0; bin < densities.size(); bin++) {
      double left = chart.x.at(histogram.edge(bin));
      double top = chart.y.at(densities.get(bin));
      chart.svg.box(
          left, top, chart.x.at(histogram.edge(bin + 1)) - left, BOTTOM - top, Svg.colour(0));
    }
    if (exact != null) {
      chart.series(grid, curve, Svg.INK, true, "exact", 0);
    }
    return chart.svg.finish();
  }

  /**
   * One or two series against 1, 2, 3 and so on. A long series shows the lowest of each stretch.
   */
  public static String lines(
      String title, String xTitle, String yTitle, List<Map.Entry<String, double[]>> series) {
    int length = series.get(0).getValue().length;
    int stretch = stretch(length);
    int[] starts = IntStream.iterate(0, i -> i < length, i -> i + stretch).toArray();
    Charts chart =
        new Charts(
            title,
            xTitle,
            DoubleStream.of(0, Math.max(length, 9)),
            yTitle,
            andZero(series.stream().flatMapToDouble(entry -> Arrays.stream(entry.getValue()))));
    for (int i = 0; i < series.size(); i++) {
      double[] values = series.get(i).getValue();
      double[] xs = Arrays.stream(starts).mapToDouble(start -> start + 1).toArray();
      double[] ys =
          Arrays.stream(starts)
              .mapToDouble(
                  start ->
                      Arrays.stream(values, start, Math.min(length, start + stretch))
                          .min()
                          .orElseThrow())
              .toArray();
      chart.series(xs, ys, Svg.colour(i), i % 2 == 1, series.get(i).getKey(), i);
    }
    return chart.svg.finish();
  }

  /**
   * Each chain's draws of one quantity, thinned if they are many. The first four are in the key.
   */
  static String traces(String name, double[][] chains) {
    int length = chains[0].length;
    Charts chart =
        new Charts(
            "Trace of " + name,
            "iteration",
            DoubleStream.of(0, Math.max(length, 9)),
            name,
            Arrays.stream(chains).flatMapToDouble(Arrays::stream));
    for (int c = 0; c < chains.length; c++) {
      double[] chain = chains[c];
      int[] shown =
          IntStream.iterate(0, i -> i < length, i -> i + stretch(length))
              .filter(i -> Double.isFinite(chain[i]))
              .toArray();
      chart.series(
          Arrays.stream(shown).mapToDouble(i -> i + 1).toArray(),
          Arrays.stream(shown).mapToDouble(i -> chain[i]).toArray(),
          Svg.colour(c),
          false,
          "chain " + (c + 1),
          c);
    }
    return chart.svg.finish();
  }

  /** Each chain's share of its draws in equal bins of rank. Chains that agree lie on one level. */
  static String ranks(String name, double[][] shares) {
    Charts chart =
        new Charts(
            "Ranks of " + name,
            "rank among the draws of all chains (%)",
            DoubleStream.of(0, 100),
            "share of the chain's draws",
            andZero(Arrays.stream(shares).flatMapToDouble(Arrays::stream)));
    for (int c = 0; c < shares.length; c++) {
      double[] bins = shares[c];
      // Two corners for each bin make steps.
      chart.series(
          IntStream.range(0, 2 * bins.length)
              .map(i -> (i + 1) / 2)
              .mapToDouble(edge -> 100.0 * edge / bins.length)
              .toArray(),
          IntStream.range(0, 2 * bins.length).mapToDouble(i -> bins[i / 2]).toArray(),
          Svg.colour(c),
          false,
          "chain " + (c + 1),
          c);
    }
    return chart.svg.finish();
  }

  private static int stretch(int length) {
    return Math.max(1, (length + MOST_POINTS - 1) / MOST_POINTS);
  }

  private static DoubleStream andZero(DoubleStream values) {
    return DoubleStream.concat(values, DoubleStream.of(0));
  }

  private void series(
      double[] xs, double[] ys, String colour, boolean dashed, String name, int place) {
    svg.path(
        Arrays.stream(xs).map(x::at).toArray(),
        Arrays.stream(ys).map(y::at).toArray(),
        colour,
        dashed);
    for (int i = 0; xs.length <= 20 && i < xs.length; i++) {
      svg.dot(x.at(xs[i]), y.at(ys[i]), colour);
    }
    if (place < KEYS) {
      double left = LEFT + (RIGHT - LEFT + 60) / KEYS * place;
      svg.path(new double[] {left, left + 28}, new double[] {TOP - 14, TOP - 14}, colour, dashed);
      svg.text(left + 34, TOP - 10, "start", name);
    }
  }
}
