package org.lockstep.phylo.pruning;

/**
 * A lineage's rates of speciation and extinction, as they will be at the present if nothing
 * changes. Each grows by the factor exp(trend) in a unit of time.
 */
public record LineageRates(double birth, double birthTrend, double death, double deathTrend) {
  /** The mean between two ages, which may be the same. */
  public double meanBirth(double older, double younger) {
    return mean(birth, birthTrend, older, younger);
  }

  public double meanDeath(double older, double younger) {
    return mean(death, deathTrend, older, younger);
  }

  private static double mean(double rate, double trend, double older, double younger) {
    if (trend == 0 || rate == 0) {
      return rate;
    }
    double fall = trend * (older - younger);
    return rate * Math.exp(-trend * younger) * (fall == 0 ? 1 : -Math.expm1(-fall) / fall);
  }
}
