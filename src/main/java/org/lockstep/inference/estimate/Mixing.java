package org.lockstep.inference.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * How well chains have explored one quantity, from split chains of rank-normalised draws (Vehtari
 * et al., 2021). The figures are NaN for a quantity that never varies.
 *
 * @param tailSize the smaller of the effective sample sizes for the 5% and the 95% quantile
 * @param rHat the larger of that of the draws and that of their distances from the median, which
 *     notices chains that agree on the middle and differ in spread
 */
public record Mixing(double effectiveSampleSize, double tailSize, double rHat) {
  static final int FEWEST_ITERATIONS = 8;
  static final Mixing UNKNOWN = new Mixing(Double.NaN, Double.NaN, Double.NaN);

  /** Of split chains: their means, the variance within them, and the variance over them all. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Spread(double[][] halves, double[] means, double within, double total) {
    static Spread ofRanks(double[][] chains) {
      return of(normalScores(split(chains)));
    }

    static Spread of(double[][] halves) {
      int n = halves[0].length;
      double[] means = Arrays.stream(halves).mapToDouble(half -> new Sample(half).mean()).toArray();
      double within = autocovariance(halves, means, 0) * n / (n - 1);
      return new Spread(
          halves, means, within, within * (n - 1) / n + Math.pow(new Sample(means).sd(), 2));
    }

    double rHat() {
      return Math.sqrt(total / within);
    }

    double correlation(int lag) {
      return lag == 0 ? 1 : 1 - (within - autocovariance(halves, means, lag)) / total;
    }
  }

  private static double[][] split(double[][] chains) {
    int n = chains[0].length / 2;
    return Arrays.stream(chains)
        .flatMap(
            chain ->
                Stream.of(
                    Arrays.copyOf(chain, n),
                    Arrays.copyOfRange(chain, chain.length - n, chain.length)))
        .toArray(double[][]::new);
  }

  private static double[][] map(double[][] chains, DoubleUnaryOperator function) {
    return Arrays.stream(chains)
        .map(chain -> Arrays.stream(chain).map(function).toArray())
        .toArray(double[][]::new);
  }

  /** All chains' draws that have the quantity. */
  static Sample pooled(double[][] chains) {
    return new Sample(
        Arrays.stream(chains)
            .flatMapToDouble(Arrays::stream)
            .filter(x -> !Double.isNaN(x))
            .toArray());
  }

  public static Mixing of(double[][] chains) {
    if (chains[0].length < FEWEST_ITERATIONS) {
      return UNKNOWN;
    }
    Sample pooled = pooled(chains);
    double median = pooled.quantile(0.5);
    double folded = Spread.ofRanks(map(chains, x -> Math.abs(x - median))).rHat();
    Spread bulk = Spread.ofRanks(chains);
    return new Mixing(
        bulkSize(bulk),
        Math.min(
            sizeBelow(chains, pooled.quantile(0.05)), sizeBelow(chains, pooled.quantile(0.95))),
        folded > bulk.rHat() ? folded : bulk.rHat());
  }

  /**
   * The effective sample size for the probability of being at most a quantile. Geyer's sequence is
   * ended as R's package posterior ends it, which matters when draws are nearly independent, as
   * those of a tail often are.
   */
  private static double sizeBelow(double[][] chains, double quantile) {
    Spread spread = Spread.of(split(map(chains, x -> x <= quantile ? 1 : 0)));
    int n = spread.halves[0].length;
    double time = -1;
    double last = 2;
    for (int lag = 0, pairs; ; lag += 2 * pairs) {
      double even = spread.correlation(lag);
      double pair = even + spread.correlation(lag + 1);
      if (!(pair > 0) || lag >= n - 5) {
        double draws = (double) spread.halves.length * n;
        return spread.total == 0
            ? Double.NaN
            : draws / Math.max(time + Math.max(0, even), 1 / Math.log10(draws));
      }
      last = Math.min(last, pair);
      pairs = Math.min(pairsAt(lag), (n - 4 - lag) / 2);
      time += 2 * pairs * last;
    }
  }

  /** Far lags change slowly, so one pair of them stands for several. */
  private static int pairsAt(int lag) {
    return 1 + lag / 200;
  }

  /** Gelman and Rubin's plain R-hat, for chains of which only the moments were stored. */
  static Mixing ofMoments(List<Marginal> chains) {
    double between =
        Math.pow(new Sample(chains.stream().mapToDouble(Marginal::mean).toArray()).sd(), 2);
    double within =
        chains.stream().mapToDouble(chain -> chain.sd() * chain.sd()).average().orElse(Double.NaN);
    return new Mixing(Double.NaN, Double.NaN, Math.sqrt(1 + between / within));
  }

  static double bulkSize(double[][] chains) {
    return chains[0].length < FEWEST_ITERATIONS ? Double.NaN : bulkSize(Spread.ofRanks(chains));
  }

  private static double bulkSize(Spread spread) {
    double[][] halves = spread.halves;
    double[] means = spread.means;
    double within = spread.within;
    double total = spread.total;
    int n = halves[0].length;
    if (total == 0) {
      return Double.NaN;
    }
    // Geyer's initial monotone sequence.
    double time = -1;
    double last = 2;
    int pairs = 1;
    for (int lag = 0; lag + 1 < n; lag += 2 * pairs) {
      last =
          Math.min(
              last,
              2
                  - (2 * within
                          - autocovariance(halves, means, lag)
                          - autocovariance(halves, means, lag + 1))
                      / total);
      if (last <= 0) {
        break;
      }
      pairs = pairsAt(lag);
      time += 2 * pairs * last;
    }
    return (double) halves.length * n / Math.max(1, time);
  }

  private static double autocovariance(double[][] chains, double[] means, int lag) {
    double sum = 0;
    for (int c = 0; c < chains.length; c++) {
      for (int i = lag; i < chains[c].length; i++) {
        sum += (chains[c][i] - means[c]) * (chains[c][i - lag] - means[c]);
      }
    }
    return sum / chains.length / chains[0].length;
  }

  /** Equal draws share their mean rank. */
  private static double[][] normalScores(double[][] chains) {
    double[] sorted = Arrays.stream(chains).flatMapToDouble(Arrays::stream).sorted().toArray();
    double[] scores = new double[sorted.length];
    NormalDistribution normal = NormalDistribution.of(0, 1);
    int from = 0;
    for (int to = 1; to <= sorted.length; to++) {
      if (to == sorted.length || Double.compare(sorted[to], sorted[from]) != 0) {
        Arrays.fill(
            scores,
            from,
            to,
            normal.inverseCumulativeProbability(
                ((from + to + 1) / 2.0 - 0.375) / (sorted.length + 0.25)));
        from = to;
      }
    }
    return map(chains, x -> scores[Arrays.binarySearch(sorted, x)]);
  }
}
