package org.lockstep.study.report;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Maps the values from {@code low} to {@code high} onto pixels. */
record Scale(double low, double high, double from, double to) {
  /** Covers the finite values with a margin. */
  static Scale covering(DoubleStream values, double from, double to) {
    java.util.DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
    double low = range.getCount() == 0 ? 0 : range.getMin();
    double high = range.getCount() == 0 ? 1 : range.getMax();
    double size = Math.max(Math.abs(low), Math.abs(high));
    double margin =
        high - low > 1e-9 * size ? 0.04 * high - 0.04 * low : Math.max(0.5, 1e-3 * size);
    return new Scale(low == 0 && high > 0 ? 0 : low - margin, high + margin, from, to);
  }

  /** An infinite value lands on the edge. */
  double at(double value) {
    return from + (to - from) * Math.max(0, Math.min(1, (value - low) / (high - low)));
  }

  /** Round values, as labels with their pixels. */
  Map<String, Double> ticks() {
    Map<String, Double> ticks = new LinkedHashMap<>();
    double rough = (high - low) / Math.max(2, Math.abs(to - from) / 70);
    if (!Double.isFinite(rough) || rough < Double.MIN_NORMAL) {
      return ticks;
    }
    int exponent = (int) Math.floor(Math.log10(rough));
    double leading = rough / Math.pow(10, exponent);
    BigDecimal step =
        BigDecimal.valueOf(leading < 1.5 ? 1 : leading < 3.5 ? 2 : leading < 7.5 ? 5 : 10)
            .scaleByPowerOfTen(exponent);
    for (long i = (long) Math.ceil(low / step.doubleValue());
        (double) i * step.doubleValue() <= high;
        i++) {
      BigDecimal tick = step.multiply(BigDecimal.valueOf(i)).stripTrailingZeros();
      ticks.put(
          Math.abs(exponent) > 6 ? tick.toString() : tick.toPlainString(), at(tick.doubleValue()));
    }
    return ticks;
  }
}
