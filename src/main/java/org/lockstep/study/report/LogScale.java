package org.lockstep.study.report;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Maps positive values onto pixels by their logarithms. */
record LogScale(Scale logs) {
  static LogScale covering(DoubleStream values, double from, double to) {
    return new LogScale(Scale.covering(values.map(Math::log10), from, to));
  }

  double at(double value) {
    return logs.at(Math.log10(value));
  }

  /** Round values, as labels with their pixels, with about {@code room} pixels for each. */
  Map<String, Double> ticks(double room) {
    double decade = Math.abs(logs.to() - logs.from()) / (logs.high() - logs.low());
    List<Integer> digits = decade >= 3.3 * room ? List.of(1, 2, 5) : List.of(1);
    int stride = (int) Math.ceil(room / decade);
    Map<String, Double> ticks = new LinkedHashMap<>();
    for (int power = (int) Math.floor(logs.low()); power <= logs.high(); power++) {
      for (int digit : digits) {
        double log = power + Math.log10(digit);
        if (power % stride == 0 && log >= logs.low() && log <= logs.high()) {
          BigDecimal tick = BigDecimal.valueOf(digit).scaleByPowerOfTen(power);
          ticks.put(Math.abs(power) > 5 ? tick.toString() : tick.toPlainString(), logs.at(log));
        }
      }
    }
    return ticks;
  }
}
