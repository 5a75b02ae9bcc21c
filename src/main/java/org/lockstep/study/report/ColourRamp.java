package org.lockstep.study.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Map;

/**
 * Colours for numbers, from dark blue to light orange. They grow lighter all the way, so they keep
 * their order in grey and for colour-blind readers.
 */
final class ColourRamp {
  /** Four fifths of the public-domain colour map plasma, whose yellow end is lost on white. */
  private static final int[] STOPS = {0x0d0887, 0x6a00a8, 0xb12a90, 0xe16462, 0xfca636};

  /** A range that is narrower than this share of its values is widened, or noise would be drawn. */
  private static final double NARROWEST = 0.3;

  /** Values that differ by more than this factor get a log scale. */
  private static final double WIDEST_LINEAR = 4;

  private static final int SWATCHES = 64;
  private static final double TICK_ROOM = 36;

  private final double low;
  private final double high;
  private final boolean logarithmic;
  private final boolean uniform;

  ColourRamp(double[] values) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    double size = Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
    double span = range.getMax() - range.getMin();
    double margin = Math.max(0, NARROWEST * size - span) / 2;
    uniform = span <= 1e-9 * size;
    low = range.getMin() - margin;
    high = range.getMax() + margin;
    logarithmic = low > 0 && high > WIDEST_LINEAR * low;
  }

  String colour(double value) {
    return uniform
        ? colourAt(0.25)
        : colourAt(
            logarithmic
                ? Math.log(value / low) / Math.log(high / low)
                : (value - low) / (high - low));
  }

  private static String colourAt(double share) {
    double place = Math.max(0, Math.min(share, 1)) * (STOPS.length - 1);
    int stop = Math.min((int) place, STOPS.length - 2);
    return blend(STOPS[stop], STOPS[stop + 1], place - stop);
  }

  /** From light grey at a strength of 0, to the colour itself at 1. */
  static String faded(String colour, double strength) {
    return blend(0xd0d0d0, Integer.decode(colour), Math.max(0, Math.min(1, strength)));
  }

  private static String blend(int first, int second, double share) {
    int rgb = 0;
    for (int bits = 0; bits < 24; bits += 8) {
      int from = (first >> bits) & 255;
      int to = (second >> bits) & 255;
      rgb |= (int) Math.round(from + share * (to - from)) << bits;
    }
    return String.format(Locale.ROOT, "#%06x", rgb);
  }

  /** A bar with its numbers under it, and the unit after it. */
  void drawKey(Svg svg, double x, double y, double width, String unit) {
    if (uniform) {
      svg.line(x, y, x + 28, y, colour(low), 4);
      svg.text(x + 36, y + 4, "start", brief((low + high) / 2) + " " + unit + ", on every branch");
      return;
    }
    for (int i = 0; i < SWATCHES; i++) {
      double left = x + width * i / SWATCHES;
      svg.line(left, y, left + width / SWATCHES + 0.5, y, colourAt((i + 0.5) / SWATCHES), 12);
    }
    Map<String, Double> ticks =
        logarithmic
            ? new LogScale(new Scale(Math.log10(low), Math.log10(high), x, x + width))
                .ticks(TICK_ROOM)
            : new Scale(low, high, x, x + width).ticks();
    ticks.forEach(
        (label, place) -> {
          svg.line(place, y + 6, place, y + 10, Svg.INK, 1);
          svg.text(place, y + 24, "middle", label);
        });
    svg.text(x + width + 12, y + 4, "start", unit + (logarithmic ? " (log scale)" : ""));
  }

  /** With three significant digits. */
  static String brief(double value) {
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(3)).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 6 ? rounded.toString() : rounded.toPlainString();
  }
}
