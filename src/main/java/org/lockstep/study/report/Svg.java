package org.lockstep.study.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A drawing. It measures no text, so it needs no fonts and no display. */
final class Svg {
  static final String INK = "#222222";
  static final String GRID = "#e4e4e4";

  /** From Okabe and Ito's palette for colour-blind readers. */
  private static final List<String> COLOURS =
      List.of("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000");

  /** A generous estimate of a character's width. */
  static final double CHARACTER = 7.2;

  private final StringBuilder xml = new StringBuilder();

  Svg(double width, double height, String title) {
    add(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"%.0f\" height=\"%.0f\""
            + " viewBox=\"0 0 %1$.0f %2$.0f\" font-family=\"Helvetica, Arial, sans-serif\""
            + " font-size=\"13\">",
        width, height);
    add("<title>%s</title><rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>", escape(title));
    add(
        "<text x=\"12\" y=\"22\" font-size=\"15\" font-weight=\"bold\" fill=\"%s\">%s</text>",
        INK, escape(title));
  }

  static String colour(int series) {
    return COLOURS.get(series % COLOURS.size());
  }

  void line(double x1, double y1, double x2, double y2, String colour, double width) {
    add(
        "<line x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\" stroke=\"%s\""
            + " stroke-width=\"%.1f\"/>",
        x1, y1, x2, y2, colour, width);
  }

  void path(double[] xs, double[] ys, String colour, boolean dashed) {
    add(
        "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.6\"%s/>",
        points(xs, ys), colour, dashed ? " stroke-dasharray=\"6 4\"" : "");
  }

  private static String points(double[] xs, double[] ys) {
    return IntStream.range(0, xs.length)
        .mapToObj(i -> String.format(Locale.ROOT, "%.1f,%.1f", xs[i], ys[i]))
        .collect(Collectors.joining(" "));
  }

  /** Tints what lies between two curves. */
  void ribbon(double[] xs, double[] lows, double[] highs, String colour) {
    add(
        "<polygon points=\"%s %s\" fill=\"%s\" fill-opacity=\"0.22\"/>",
        points(xs, lows), points(reversed(xs), reversed(highs)), colour);
  }

  private static double[] reversed(double[] values) {
    return IntStream.range(0, values.length)
        .mapToDouble(i -> values[values.length - 1 - i])
        .toArray();
  }

  /** Draws SVG path commands. A browser shows the {@code note}, if any, under the pointer. */
  void stroke(String commands, String colour, double width, String note) {
    add(
        "<path d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"%.1f\""
            + " stroke-linecap=\"round\" stroke-linejoin=\"round\">%s</path>",
        commands, colour, width, note.isEmpty() ? "" : "<title>" + escape(note) + "</title>");
  }

  /** A white circle with a dark rim, which stands out on any colour. */
  void marker(double x, double y, double radius) {
    add(
        "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"white\" fill-opacity=\"0.8\""
            + " stroke=\"%s\" stroke-width=\"1.5\"/>",
        x, y, radius, INK);
  }

  /** A species' name in italics, centred on the line through a point and turned about it. */
  void species(double x, double y, double degrees, String anchor, double size, String name) {
    add(
        "<text transform=\"translate(%.1f %.1f) rotate(%.1f)\" dy=\"0.35em\" text-anchor=\"%s\""
            + " font-size=\"%.1f\" font-style=\"italic\" fill=\"%s\">%s</text>",
        x, y, degrees, anchor, size, INK, escape(name));
  }

  void box(double x, double y, double width, double height, String colour) {
    add(
        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\""
            + " fill-opacity=\"0.3\" stroke=\"%5$s\"/>",
        x, y, width, height, colour);
  }

  void dot(double x, double y, String colour) {
    add("<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\" fill=\"none\" stroke=\"%s\"/>", x, y, colour);
  }

  void text(double x, double y, String anchor, String text) {
    add(
        "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\" fill=\"%s\">%s</text>",
        x, y, anchor, INK, escape(text));
  }

  void uprightText(double x, double y, String text) {
    add(
        "<text transform=\"translate(%.1f %.1f) rotate(-90)\" text-anchor=\"middle\""
            + " fill=\"%s\">%s</text>",
        x, y, INK, escape(text));
  }

  /** Draws a horizontal axis with its grid between two heights. */
  void axis(Scale scale, double top, double bottom, String title) {
    Map<String, Double> ticks = scale.ticks();
    double widest =
        CHARACTER * (2 + ticks.keySet().stream().mapToInt(String::length).max().orElse(0));
    double lastLabel = Double.NEGATIVE_INFINITY;
    for (Map.Entry<String, Double> tick : ticks.entrySet()) {
      double x = tick.getValue();
      line(x, top, x, bottom + 4, GRID, 1);
      if (Math.abs(x - lastLabel) >= widest) {
        text(x, bottom + 19, "middle", tick.getKey());
        lastLabel = x;
      }
    }
    line(scale.from(), bottom, scale.to(), bottom, INK, 1);
    text((scale.from() + scale.to()) / 2, bottom + 40, "middle", title);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... arguments) {
    xml.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ");
  }

  String finish() {
    return xml + "</svg>\n";
  }
}
