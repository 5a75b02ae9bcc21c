package org.lockstep.study.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.lockstep.phylo.rates.RateKind;
import org.lockstep.phylo.rates.RateMap;

/** A rate through time, with its interval as a band. The present is at the right. */
public final class RateCurve {
  private static final double LEFT = 84;
  private static final double RIGHT = 720;
  private static final double TOP = 56;
  private static final double BOTTOM = 310;

  private RateCurve() {}

  public static String of(RateMap rates, RateKind rate, String title) {
    List<RateMap.Interval> curve = rates.throughTime().stream().map(at -> at.get(rate)).toList();
    Svg svg = new Svg(Math.max(RIGHT + 36, 24 + 8.5 * title.length()), BOTTOM + 52, title);
    Scale x = new Scale(0, rates.tree().age(), RIGHT, LEFT);
    Scale y =
        Scale.covering(
            curve.stream()
                .flatMapToDouble(at -> DoubleStream.of(0, at.low(), at.mean(), at.high())),
            BOTTOM,
            TOP);
    y.ticks()
        .forEach(
            (label, height) -> {
              svg.line(LEFT - 4, height, RIGHT, height, Svg.GRID, 1);
              svg.text(LEFT - 8, height + 4, "end", label);
            });
    svg.axis(x, TOP, BOTTOM, TreeLayout.AGE_AXIS);
    svg.uprightText(18, (TOP + BOTTOM) / 2, PaintedTree.UNIT);
    svg.text(
        LEFT,
        TOP - 10,
        "start",
        "The mean over the tree's lineages: its posterior mean, and its "
            + Math.round(100 * RateMap.LEVEL)
            + "% interval");
    double[] xs = rates.ages().stream().mapToDouble(x::at).toArray();
    svg.ribbon(
        xs,
        heights(curve, RateMap.Interval::low, y),
        heights(curve, RateMap.Interval::high, y),
        Svg.colour(0));
    svg.path(xs, heights(curve, RateMap.Interval::mean, y), Svg.colour(0), false);
    return svg.finish();
  }

  private static double[] heights(
      List<RateMap.Interval> curve, ToDoubleFunction<RateMap.Interval> part, Scale y) {
    return curve.stream().mapToDouble(part).map(y::at).toArray();
  }
}
