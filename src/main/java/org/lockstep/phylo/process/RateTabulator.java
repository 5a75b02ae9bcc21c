package org.lockstep.phylo.process;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.phylo.pruning.SolverArguments;
import org.lockstep.runtime.interpreter.NumberFunction;

/**
 * Fits polynomials to a program's function of age. A stretch that none fits is cut at a jump if it
 * has one, and else in half. A brief pulse could hide between the points of a fit, so each is also
 * tried at evenly spaced ages, and around every number that the function mentions.
 */
final class RateTabulator {
  private static final int POINTS = 9;

  /** Of the rate itself. */
  private static final double TOLERANCE = 1e-8;

  /** Shares of the root's age. */
  private static final double SHORTEST = 1e-8;

  private static final double NUDGE = 1e-9;

  private static final int EVEN_TRIES = 48;
  private static final int MOST_PIECES = 20_000;

  /**
   * Chebyshev's points, which are all inside the stretch, and the map from their values to
   * coefficients.
   */
  private static final double[] NODES =
      IntStream.range(0, POINTS)
          .mapToDouble(i -> -Math.cos((i + 0.5) * Math.PI / POINTS))
          .toArray();

  private static final DMatrixRMaj FROM_VALUES = inverseVandermonde();

  private final String name;
  private final NumberFunction function;
  private final double rootAge;

  /** The ages at which it has been tried for a pulse, and its values there. */
  private final double[] tried;

  private final double[] found;
  private final List<TabulatedRate.Piece> pieces = new ArrayList<>();

  private RateTabulator(String name, NumberFunction function, double rootAge, double[] tried) {
    this.name = name;
    this.function = function;
    this.rootAge = rootAge;
    this.tried = tried;
    found = new double[tried.length];
    Arrays.setAll(found, i -> at(tried[i]));
  }

  /** A {@code thoroughness} above 1 tries it at so many times more ages. */
  static AgeRate tabulate(String name, Value given, double rootAge, int thoroughness, Meter meter) {
    NumberFunction function = new NumberFunction(name, given, meter);
    DoubleStream.Builder tries = DoubleStream.builder();
    DoubleStream.Builder knots = DoubleStream.builder();
    function.mentions(
        number -> tries.add(number - NUDGE * rootAge).add(number + NUDGE * rootAge), knots);
    int count = EVEN_TRIES * thoroughness;
    for (int i = 0; i < count; i++) {
      tries.add(rootAge * (i + 0.5) / count);
    }
    RateTabulator tabulator = new RateTabulator(name, function, rootAge, within(rootAge, tries));
    double start = 0;
    for (double knot : within(rootAge, knots)) {
      tabulator.fit(start, knot);
      start = knot;
    }
    tabulator.fit(start, rootAge);
    List<TabulatedRate.Piece> pieces = tabulator.pieces;
    return pieces.size() == 1 && pieces.get(0).coefficients().length == 1
        ? ExponentialRate.constant(pieces.get(0).coefficients()[0])
        : new TabulatedRate(pieces);
  }

  private static double[] within(double rootAge, DoubleStream.Builder ages) {
    double[] sorted = ages.build().filter(age -> age > 0 && age < rootAge).toArray();
    Arrays.sort(sorted);
    return sorted;
  }

  private static DMatrixRMaj inverseVandermonde() {
    DMatrixRMaj powers = new DMatrixRMaj(POINTS, POINTS);
    Arrays.setAll(powers.data, i -> Math.pow(NODES[i / POINTS], i % POINTS));
    CommonOps_DDRM.invert(powers);
    return powers;
  }

  private double at(double age) {
    double rate = function.at(age);
    if (!(rate >= 0)) {
      throw new ValueException(
          name
              + " must not be negative, but is "
              + Value.Num.format(rate)
              + " at the age "
              + Value.Num.format(age),
          null,
          Double.isNaN(rate));
    }
    return Math.min(rate, SolverArguments.FASTEST);
  }

  private void fit(double start, double end) {
    if (start == end) {
      return;
    }
    if (pieces.size() > MOST_PIECES) {
      throw new ValueException(name + " changes too often with age to be followed");
    }
    double[] values = new double[POINTS];
    Arrays.setAll(values, i -> at(start + (end - start) * (NODES[i] + 1) / 2));
    TabulatedRate.Piece piece = new TabulatedRate.Piece(start, end, coefficients(values));
    if (end - start < SHORTEST * rootAge) {
      pieces.add(new TabulatedRate.Piece(start, end, new double[] {values[POINTS / 2]}));
      return;
    }
    double[] worst = worstTry(piece, values);
    if (worst.length == 0) {
      pieces.add(piece);
    } else {
      double cut = cut(start, end, values, worst[0], worst[1]);
      fit(start, cut);
      fit(cut, end);
    }
  }

  /** Without the terms that only rounding made, so that a constant costs what a number does. */
  private static double[] coefficients(double[] values) {
    double middle = values[POINTS / 2];
    double[] terms = new double[POINTS];
    for (int n = 0; n < POINTS; n++) {
      for (int i = 0; i < POINTS; i++) {
        terms[n] += FROM_VALUES.data[n * POINTS + i] * (values[i] - middle);
      }
    }
    terms[0] = middle;
    int count = POINTS;
    while (count > 1 && Math.abs(terms[count - 1]) <= 1e-12 * middle) {
      count--;
    }
    return Arrays.copyOf(terms, count);
  }

  /**
   * The age at which a piece is furthest off and the rate there, or nothing if it is close
   * everywhere.
   */
  private double[] worstTry(TabulatedRate.Piece piece, double[] values) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (double value : values) {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    double allowed = TOLERANCE * least + 1e-11 * most + Double.MIN_NORMAL;
    double[] worst = {};
    double width = piece.end() - piece.start();
    int first = Arrays.binarySearch(tried, piece.start());
    first = first >= 0 ? first : -first - 1;
    // The polynomial is least sure at its ends, which are tried first.
    for (int i = first - 2; i < first || (i < tried.length && tried[i] < piece.end()); i++) {
      double age =
          i >= first
              ? tried[i]
              : i == first - 1
                  ? piece.end() - width * NUDGE - Math.ulp(piece.end())
                  : piece.start() + width * NUDGE + Math.ulp(piece.start());
      double rate = i >= first ? found[i] : at(age);
      double error = age == piece.start() ? 0 : Math.abs(piece.at(age) - rate);
      if (error > allowed) {
        allowed = error;
        worst = new double[] {age, rate};
      }
    }
    return worst;
  }

  /** The youngest age on the older side of the largest jump, or the middle if it is no jump. */
  private double cut(double start, double end, double[] values, double oddAge, double oddRate) {
    NavigableMap<Double, Double> known = new TreeMap<>(Map.of(oddAge, oddRate));
    for (int i = 0; i < POINTS; i++) {
      known.put(start + (end - start) * (NODES[i] + 1) / 2, values[i]);
    }
    List<Map.Entry<Double, Double>> points = List.copyOf(known.entrySet());
    int widest =
        IntStream.range(1, points.size())
            .boxed()
            .max(
                Comparator.comparingDouble(
                    i -> Math.abs(points.get(i).getValue() - points.get(i - 1).getValue())))
            .orElseThrow();
    double low = points.get(widest - 1).getKey();
    double high = points.get(widest).getKey();
    double atLow = points.get(widest - 1).getValue();
    double atHigh = points.get(widest).getValue();
    for (double gap = Math.abs(atHigh - atLow); Math.abs(atHigh - atLow) > 0.3 * gap; ) {
      double middle = (low + high) / 2;
      if (middle == low || middle == high) {
        return high < end ? high : (start + end) / 2;
      }
      double rate = at(middle);
      if (Math.abs(rate - atLow) > Math.abs(atHigh - rate)) {
        high = middle;
        atHigh = rate;
      } else {
        low = middle;
        atLow = rate;
      }
    }
    return (start + end) / 2;
  }
}
