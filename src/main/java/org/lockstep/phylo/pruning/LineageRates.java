package org.lockstep.phylo.pruning;

/**
 * A lineage's rates of speciation and extinction, as they will be at the present if nothing
 * changes. Each grows by the factor exp(trend) in a unit of time.
 */
public record LineageRates(double birth, double birthTrend, double death, double deathTrend)
    implements RateHistory.Rates {
  @Override
  public double meanBirth(double older, double younger) {
    return mean(birth, birthTrend, older, younger);
  }

  @Override
  public double meanDeath(double older, double younger) {
    return mean(death, deathTrend, older, younger);
  }

  @Override
  public void addAt(int first, int count, double step, double[] row, int place) {
    add(birth, birthTrend, first, count, step, row, place);
    add(death, deathTrend, first, count, step, row, place + 1);
  }

  private static void add(
      double today, double trend, int first, int count, double step, double[] row, int place) {
    double rate = trend == 0 ? today : today * Math.exp(-trend * first * step);
    double factor = trend == 0 ? 1 : Math.exp(-trend * step);
    for (int i = 0; i < count; i++) {
      row[place + 2 * i] += rate;
      rate *= factor;
    }
  }

  private static double mean(double rate, double trend, double older, double younger) {
    if (trend == 0 || rate == 0) {
      return rate;
    }
    double fall = trend * (older - younger);
    return rate * Math.exp(-trend * younger) * (fall == 0 ? 1 : -Math.expm1(-fall) / fall);
  }
}
