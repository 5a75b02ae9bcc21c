package org.lockstep.study.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Histogram;
import org.lockstep.phylo.fit.Fit;

/** A tree against the trees that a model simulates. */
public final class FitCharts {
  private static final double LEFT = 84;
  private static final double RIGHT = 720;
  private static final double TOP = 62;

  private FitCharts() {}

  public static String lineages(Fit fit, String title) {
    double bottom = 340;
    List<Fit.Band> bands = fit.lineages();
    Svg svg = frame(title, bottom, "lineages (log scale)");
    Scale x = new Scale(0, fit.age(), RIGHT, LEFT);
    LogScale y =
        LogScale.covering(
            bands.stream().flatMapToDouble(at -> DoubleStream.of(1.9, at.observed(), at.high())),
            bottom,
            TOP);
    grid(svg, y.ticks(22));
    svg.axis(x, TOP, bottom, TreeLayout.AGE_AXIS);
    double[] xs =
        IntStream.range(0, bands.size())
            .mapToDouble(i -> LEFT + (RIGHT - LEFT) * i / (bands.size() - 1))
            .toArray();
    Function<ToDoubleFunction<Fit.Band>, double[]> heights =
        part -> bands.stream().mapToDouble(part).map(y::at).toArray();
    svg.ribbon(xs, heights.apply(Fit.Band::low), heights.apply(Fit.Band::high), Svg.colour(0));
    svg.path(xs, heights.apply(Fit.Band::median), Svg.colour(0), true);
    svg.path(xs, heights.apply(Fit.Band::observed), Svg.INK, false);
    key(svg, LEFT, Svg.INK, false, "the real tree");
    String which = fit.complete() < fit.simulated() ? " within the limits" : "";
    key(svg, LEFT + 150, Svg.colour(0), true, "simulated trees" + which + ": median and 95% range");
    return svg.finish();
  }

  /** The check must have a value for the real tree, and finite simulated ones. */
  public static String histogram(Fit.Check check, String title, String axis) {
    double bottom = 220;
    Histogram bins = Histogram.of(check.simulated());
    int count = bins.densities().size();
    double[] trees =
        bins.densities().stream()
            .mapToDouble(density -> density * bins.width() * check.simulated().size())
            .toArray();
    Svg svg = frame(title, bottom, "simulated trees");
    Scale x =
        Scale.covering(
            DoubleStream.of(bins.low(), bins.edge(count), check.observed()), LEFT, RIGHT);
    Scale y =
        Scale.covering(DoubleStream.concat(DoubleStream.of(0), Arrays.stream(trees)), bottom, TOP);
    grid(svg, y.ticks());
    svg.axis(x, TOP, bottom, axis);
    for (int bin = 0; bin < count; bin++) {
      double left = x.at(bins.edge(bin));
      double top = y.at(trees[bin]);
      svg.box(left, top, x.at(bins.edge(bin + 1)) - left, bottom - top, Svg.colour(0));
    }
    double real = x.at(check.observed());
    svg.line(real, TOP - 6, real, bottom, Svg.INK, 2.5);
    svg.text(real, TOP - 12, "middle", "the real tree");
    return svg.finish();
  }

  private static Svg frame(String title, double bottom, String upright) {
    Svg svg = new Svg(Math.max(RIGHT + 36, 24 + 8.5 * title.length()), bottom + 52, title);
    svg.uprightText(18, (TOP + bottom) / 2, upright);
    return svg;
  }

  private static void grid(Svg svg, Map<String, Double> ticks) {
    ticks.forEach(
        (label, height) -> {
          svg.line(LEFT - 4, height, RIGHT, height, Svg.GRID, 1);
          svg.text(LEFT - 8, height + 4, "end", label);
        });
  }

  private static void key(Svg svg, double left, String colour, boolean dashed, String words) {
    svg.path(new double[] {left, left + 28}, new double[] {TOP - 16, TOP - 16}, colour, dashed);
    svg.text(left + 34, TOP - 12, "start", words);
  }
}
