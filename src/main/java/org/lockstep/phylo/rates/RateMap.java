package org.lockstep.phylo.rates;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.phylo.tree.BranchList;

/**
 * The posterior of the rates on a tree.
 *
 * @param branches for each of the outline's branches, the means over its length
 * @param tips at the present, or at a fossil's age
 * @param throughTime at each of the {@code ages}, the means over the tree's lineages
 * @param tipErrors the Monte Carlo standard error of each tip's mean speciation rate
 * @param shifts null for a model that has none
 * @param states none for a process without them
 * @param clades those that were asked for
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
    List<State> states,
    List<CladeMean> clades,
    int histories) {
  /** The share of the posterior in an interval. Half of the rest lies on each side. */
  public static final double LEVEL = 0.9;

  /** A posterior mean, and the ends of its interval. */
  public record Interval(double mean, double low, double high) {
    static Interval of(double mean, Sample draws) {
      return new Interval(mean, draws.quantile((1 - LEVEL) / 2), draws.quantile((1 + LEVEL) / 2));
    }
  }

  /**
   * One state of a process.
   *
   * @param name what is seen of a tip in it. States that share one differ by a hidden class.
   * @param rates its means over the tree's age
   * @param chances for each branch, that of being in it at the younger end
   */
  public record State(String name, Rates rates, List<Double> chances) {}

  /**
   * The means over the length of all the branches within a clade. A lone tip has its own branch.
   */
  public record CladeMean(String name, int tips, Rates rates) {}

  /** All kinds of rate at one place. */
  public record Rates(Map<RateKind, Interval> byKind) {
    public static Rates of(Function<RateKind, Interval> each) {
      Map<RateKind, Interval> byKind = new EnumMap<>(RateKind.class);
      Stream.of(RateKind.values()).forEach(rate -> byKind.put(rate, each.apply(rate)));
      return new Rates(byKind);
    }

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
