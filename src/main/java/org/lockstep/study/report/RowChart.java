package org.lockstep.study.report;

import java.util.List;
import java.util.stream.DoubleStream;

/** The frame of a figure with labelled rows over one numeric axis. */
final class RowChart {
  static final double TOP = 56;
  private static final double PLOT_WIDTH = 560;
  private static final double ROW_HEIGHT = 36;

  final Svg svg;
  final Scale scale;
  final double bottom;

  RowChart(String title, String axis, List<String> labels, DoubleStream values) {
    double left = 24 + Svg.CHARACTER * labels.stream().mapToInt(String::length).max().orElse(0);
    bottom = TOP + ROW_HEIGHT * labels.size();
    scale = Scale.covering(values, left, left + PLOT_WIDTH);
    svg = new Svg(Math.max(left + PLOT_WIDTH + 56, 24 + 8.5 * title.length()), bottom + 52, title);
    svg.axis(scale, TOP, bottom, axis);
    for (int row = 0; row < labels.size(); row++) {
      svg.text(left - 10, y(row) + 4, "end", labels.get(row));
    }
  }

  double y(int row) {
    return TOP + ROW_HEIGHT * (row + 0.5);
  }
}
