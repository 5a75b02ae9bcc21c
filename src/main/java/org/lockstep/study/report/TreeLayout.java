package org.lockstep.study.report;

import java.util.Locale;
import java.util.Map;

/**
 * Where the parts of a drawn tree go. A place in it is an age and a row, and the tips have the rows
 * 0, 1, 2 and so on.
 */
sealed interface TreeLayout {
  /** With more tips than this, rows would not fit on a page. */
  int MOST_ROWS = 100;

  String AGE_AXIS = "millions of years ago";

  /** {@code longestName} counts characters, and the drawing begins at the height {@code top}. */
  static TreeLayout of(int tips, double age, int longestName, double top) {
    return tips <= MOST_ROWS
        ? new Rows(tips, age, longestName, top)
        : new Fan(tips, age, longestName, top);
  }

  double width();

  double bottom();

  /** The distance between neighbouring tips. */
  double spacing();

  double fontSize();

  double x(double age, double row);

  double y(double age, double row);

  /** The path command that goes from one row to another at one age. */
  String across(double age, double from, double to);

  void drawAxis(Svg svg);

  void drawName(Svg svg, int tip, String name);

  default String at(double age, double row) {
    return String.format(Locale.ROOT, "%.1f %.1f", x(age, row), y(age, row));
  }

  /** The root at the left, and the tips one under another. */
  record Rows(int tips, double rootAge, int longestName, double top) implements TreeLayout {
    private static final double LEFT = 28;
    private static final double RIGHT = 620;

    private Scale scale() {
      return new Scale(0, rootAge, RIGHT, LEFT);
    }

    @Override
    public double width() {
      return RIGHT + 24 + 0.6 * fontSize() * longestName;
    }

    @Override
    public double bottom() {
      return top + tips * spacing() + 52;
    }

    @Override
    public double spacing() {
      return Math.max(11, Math.min(720.0 / tips, 20));
    }

    @Override
    public double fontSize() {
      return Math.min(spacing() - 1, 13);
    }

    @Override
    public double x(double age, double row) {
      return scale().at(age);
    }

    @Override
    public double y(double age, double row) {
      return top + (row + 0.5) * spacing();
    }

    @Override
    public String across(double age, double from, double to) {
      return "L" + at(age, to);
    }

    @Override
    public void drawAxis(Svg svg) {
      svg.axis(scale(), top, top + tips * spacing(), AGE_AXIS);
    }

    @Override
    public void drawName(Svg svg, int tip, String name) {
      svg.species(RIGHT + 7, y(0, tip), 0, "start", fontSize(), name);
    }
  }

  /** The root in the middle, and the tips clockwise round a circle, with a gap for the ages. */
  record Fan(int tips, double rootAge, int longestName, double top) implements TreeLayout {
    private static final double RADIUS = 400;

    /** The root's own circle, on which its two lineages part. */
    private static final double HUB = 10;

    private static final double GAP = Math.toRadians(14);

    private Scale scale() {
      return new Scale(0, rootAge, RADIUS, HUB);
    }

    private double angle(double row) {
      return GAP / 2 + (2 * Math.PI - GAP) * (row + 0.5) / tips;
    }

    @Override
    public double width() {
      return 2 * (RADIUS + 16 + 0.6 * fontSize() * longestName);
    }

    @Override
    public double bottom() {
      return top + width();
    }

    @Override
    public double spacing() {
      return RADIUS * (angle(1) - angle(0));
    }

    @Override
    public double fontSize() {
      return Math.max(7.5, Math.min(spacing(), 11));
    }

    @Override
    public double x(double age, double row) {
      return width() / 2 + scale().at(age) * Math.cos(angle(row));
    }

    @Override
    public double y(double age, double row) {
      return top + width() / 2 + scale().at(age) * Math.sin(angle(row));
    }

    /** A daughter is never half the circle from her mother, so the arc is the shorter one. */
    @Override
    public String across(double age, double from, double to) {
      return String.format(
          Locale.ROOT, "A%.1f %1$.1f 0 0 %d %s", scale().at(age), to > from ? 1 : 0, at(age, to));
    }

    @Override
    public void drawAxis(Svg svg) {
      double middle = top + width() / 2;
      for (Map.Entry<String, Double> tick : scale().ticks().entrySet()) {
        double radius = tick.getValue();
        double x = width() / 2 + radius;
        svg.stroke(
            String.format(Locale.ROOT, "M%.1f %.1fa%3$.1f %3$.1f 0 1 1 0 -0.1", x, middle, radius),
            Svg.GRID,
            1,
            "");
        if (radius > RADIUS / 5) {
          svg.text(x, middle + 4, "middle", tick.getKey());
        }
      }
      svg.text(width() / 2 + RADIUS + 8, middle + 22, "end", AGE_AXIS);
    }

    @Override
    public void drawName(Svg svg, int tip, String name) {
      double angle = angle(tip);
      boolean left = Math.cos(angle) < 0;
      svg.species(
          x(0, tip) + 6 * Math.cos(angle),
          y(0, tip) + 6 * Math.sin(angle),
          Math.toDegrees(angle) + (left ? 180 : 0),
          left ? "end" : "start",
          fontSize(),
          name);
    }
  }
}
