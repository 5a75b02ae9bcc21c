package org.lockstep.phylo.dna;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.pruning.SolverArguments;

/** How bases change along a branch, and how that speed varies among sites. */
final class Substitutions {
  private static final List<String> FIELDS =
      List.of("rates", "frequencies", "shape", "categories", "invariant");
  private static final int MOST_CATEGORIES = 32;

  /** With at most half an event expected, the terms after these are below 1e-17. */
  private static final int TERMS = 15;

  final double[] frequencies;

  /** The speed of each class of the sites that vary. All classes are equally likely. */
  final double[] speeds;

  final double invariant;

  /** The highest rate of leaving a base, and the powers of the matrix of jumps at that rate. */
  private final double pace;

  private final double[][] powers = new double[TERMS][];

  Substitutions(Value model) {
    RecordValue fields = SolverArguments.record(model, "a model of DNA", FIELDS);
    frequencies =
        fields.get("frequencies") == null
            ? new double[] {0.25, 0.25, 0.25, 0.25}
            : four("frequencies", RecordValue.field(fields, "frequencies"));
    if (Arrays.stream(frequencies).anyMatch(share -> !(share >= 0))
        || !(Math.abs(Arrays.stream(frequencies).sum() - 1) <= 1e-6)) {
      throw new ValueException(
          "the frequencies of A, C, G and T must not be negative, and must add up to 1");
    }
    double[] jumps = rates(RecordValue.field(fields, "rates"));
    double[] leaving =
        IntStream.range(0, 4)
            .mapToDouble(i -> Arrays.stream(jumps, 4 * i, 4 * i + 4).sum())
            .toArray();
    pace = Math.max(Double.MIN_NORMAL, Arrays.stream(leaving).max().orElseThrow());
    Arrays.setAll(jumps, i -> i % 5 == 0 ? 1 - leaving[i / 5] / pace : jumps[i] / pace);
    powers[0] = IntStream.range(0, 16).mapToDouble(i -> i % 5 == 0 ? 1 : 0).toArray();
    for (int n = 1; n < TERMS; n++) {
      powers[n] = product(powers[n - 1], jumps);
    }
    invariant =
        fields.get("invariant") == null
            ? 0
            : SolverArguments.probability("invariant", RecordValue.field(fields, "invariant"));
    speeds =
        Arrays.stream(gammaSpeeds(fields))
            .map(speed -> invariant < 1 ? speed / (1 - invariant) : 0)
            .toArray();
  }

  private static double[] four(String what, Value list) {
    if (!(list instanceof ListValue items && items.size() == 4)) {
      throw Values.expected("a list of four numbers, for A, C, G and T, in " + what, list);
    }
    return Values.numbers(list);
  }

  /** Row by row, with a diagonal of zeros. */
  private static double[] rates(Value matrix) {
    if (!(matrix instanceof ListValue rows && rows.size() == 4)) {
      throw Values.expected("a 4 by 4 matrix for rates", matrix);
    }
    double[] rates =
        rows.items().stream()
            .flatMapToDouble(row -> Arrays.stream(four("a row of rates", row)))
            .toArray();
    Arrays.setAll(
        rates,
        i ->
            i % 5 == 0
                ? 0
                : SolverArguments.rate("a rate between two bases", new Value.Num(rates[i])));
    return rates;
  }

  /**
   * The mean within each of some equally likely parts of a gamma distribution whose mean is 1
   * (Yang, 1994).
   */
  private static double[] gammaSpeeds(RecordValue fields) {
    Value given = fields.get("shape");
    double count =
        fields.get("categories") == null
            ? 4
            : Values.number(RecordValue.field(fields, "categories"));
    if (count != Math.rint(count)
        || count < 1
        || count > MOST_CATEGORIES
        || (given == null && fields.get("categories") != null)) {
      throw new ValueException(
          "categories must be a whole number from 1 to " + MOST_CATEGORIES + ", and needs a shape");
    } else if (given == null) {
      return new double[] {1};
    }
    // Beyond these, the speeds no longer change.
    double shape = Math.max(1e-3, Math.min(SolverArguments.notNegative("shape", given), 1e8));
    GammaDistribution gamma = GammaDistribution.of(shape, 1);
    double[] below =
        IntStream.rangeClosed(0, (int) count)
            .mapToDouble(
                i ->
                    i == count
                        ? 1
                        : RegularizedGamma.P.value(
                            shape + 1, gamma.inverseCumulativeProbability(i / count)))
            .toArray();
    return IntStream.range(0, (int) count)
        .mapToDouble(i -> count * Math.max(0, below[i + 1] - below[i]))
        .toArray();
  }

  /**
   * The chances of going from each base to each in some time, row by row. No term of the series is
   * negative.
   */
  double[] changes(double time) {
    double events = Math.min(pace * time, 1e12);
    int squarings = events > 0.5 ? Math.getExponent(events) + 2 : 0;
    events = Math.scalb(events, -squarings);
    double[] chances = new double[16];
    double weight = Math.exp(-events);
    for (int n = 0; n < TERMS && (n < 4 || weight > 1e-17 * events * events * events); n++) {
      double[] power = powers[n];
      for (int i = 0; i < 16; i++) {
        chances[i] += weight * power[i];
      }
      weight *= events / (n + 1);
    }
    for (int round = 0; round < squarings; round++) {
      chances = product(chances, chances);
      for (int row = 0; row < 16; row += 4) {
        double total = chances[row] + chances[row + 1] + chances[row + 2] + chances[row + 3];
        for (int i = row; i < row + 4; i++) {
          chances[i] /= total;
        }
      }
    }
    return chances;
  }

  private static double[] product(double[] a, double[] b) {
    double[] product = new double[16];
    for (int i = 0; i < 16; i++) {
      int row = i & ~3;
      int column = i & 3;
      product[i] =
          a[row] * b[column]
              + a[row + 1] * b[4 + column]
              + a[row + 2] * b[8 + column]
              + a[row + 3] * b[12 + column];
    }
    return product;
  }
}
