package org.lockstep.phylo.rates;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The posterior of the rates on a tree.
 *
 * @param branches for each of the outline's branches, the means over its length
 * @param tips at the present
 * @param throughTime at each of the {@code ages}, the means over the tree's lineages
 * @param tipErrors the Monte Carlo standard error of each tip's mean speciation rate
 * @param shifts null for a model that has none
 * @param histories how many were drawn
 */
public record RateMap(
    BranchList tree,
    List<Rates> branches,
    List<Rates> tips,
    List<Double> ages,
    List<Rates> throughTime,
    List<Double> tipErrors,
    @Nullable Shifts shifts,
    int histories) {
  /** The share of the posterior in an interval. Half of the rest lies on each side. */
  public static final double LEVEL = 0.9;

  /** A posterior mean, and the ends of its interval. */
  public record Interval(double mean, double low, double high) {}

  /** All kinds of rate at one place. */
  public record Rates(Map<RateKind, Interval> byKind) {
    public Interval get(RateKind rate) {
      return Objects.requireNonNull(byKind.get(rate));
    }
  }

  /**
   * Those on the tree's own branches.
   *
   * @param chances for each branch, that of one shift or more
   * @param none the chance that the whole tree has none
   */
  public record Shifts(List<Double> chances, Interval count, double none) {}

  /** Each branch's posterior mean. */
  public double[] means(RateKind rate) {
    return branches.stream().mapToDouble(rates -> rates.get(rate).mean()).toArray();
  }

  /** The largest of the {@link #tipErrors}, as a share of the rate. */
  public double largestError() {
    double largest = 0;
    for (int tip = 0; tip < tips.size(); tip++) {
      double rate = tips.get(tip).get(RateKind.SPECIATION).mean();
      largest = Math.max(largest, rate > 0 ? tipErrors.get(tip) / rate : 0);
    }
    return largest;
  }
}
