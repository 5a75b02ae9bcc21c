package org.lockstep.phylo.shifts;

import java.util.Arrays;
import java.util.List;
import org.lockstep.phylo.pruning.PruningTree;

/**
 * How closely a tree needs regimes to lie. A clade with k splits tells its rates to about one part
 * in sqrt(k), so the grid is fine around the rates of large clades, and coarse away from them.
 */
final class GridResolution {
  private static final double WIDEST_STEP = 0.8;

  /** How fast steps may grow along an axis. Abrupt changes would spoil the quadrature. */
  private static final double WIDENING = 0.2;

  private static final double BIN = 0.1;

  private final double slowest;
  private final double fastest;

  /** The step in the log speciation rate, in bins from {@link #slowest} up. */
  private final double[] birthSteps;

  /** Of the largest clade that a shift can begin. */
  private final int splits;

  /** The sd of z that the most telling clade leaves. */
  private final double trendError;

  GridResolution(PruningTree tree, double rho) {
    List<PruningTree.Split> all = tree.splits();
    double hidden = Math.log(1 - Math.log(rho));
    double overall = logRate(tree.root(), tree);
    slowest = Math.min(overall - 1, -Math.log(tree.age()));
    fastest =
        all.stream()
                .filter(clade -> clade.size() >= 3)
                .mapToDouble(clade -> logRate(clade, tree))
                .reduce(overall, Math::max)
            + hidden
            + 0.7;
    birthSteps = new double[(int) ((fastest - slowest) / BIN) + 2];
    Arrays.fill(birthSteps, WIDEST_STEP);
    double[] ages = new double[all.size()];
    double[] squares = new double[all.size()];
    int largest = 1;
    double information = 0;
    for (int i = 0; i < all.size() - 1; i++) {
      PruningTree.Split clade = all.get(i);
      ages[i] = clade.age() + of(ages, clade.left()) + of(ages, clade.right());
      squares[i] =
          clade.age() * clade.age() + of(squares, clade.left()) + of(squares, clade.right());
      information = Math.max(information, squares[i] - ages[i] * ages[i] / clade.size());
      largest = Math.max(largest, clade.size());
      // Extinction and sampling hide splits, so the true rate is more often above than below.
      double rate = logRate(clade, tree);
      int last = Math.min(bin(rate + hidden + 0.7), birthSteps.length - 1);
      for (int bin = Math.max(bin(rate - 0.3), 0); bin <= last; bin++) {
        birthSteps[bin] = Math.min(birthSteps[bin], stepFor(clade.size()));
      }
    }
    splits = largest;
    trendError = 1 / Math.sqrt(information);
    for (int i = 1; i < birthSteps.length; i++) {
      birthSteps[i] = Math.min(birthSteps[i], birthSteps[i - 1] + WIDENING * BIN);
    }
    for (int i = birthSteps.length - 2; i >= 0; i--) {
      birthSteps[i] = Math.min(birthSteps[i], birthSteps[i + 1] + WIDENING * BIN);
    }
  }

  private static double of(double[] sums, int daughter) {
    return daughter == PruningTree.TIP ? 0 : sums[daughter];
  }

  private static double logRate(PruningTree.Split clade, PruningTree tree) {
    return Math.log(clade.size() / Math.max(clade.length(), 1e-6 * tree.age()));
  }

  private int bin(double logRate) {
    return (int) Math.round((logRate - slowest) / BIN);
  }

  /** A sum over a normal peak at a step of 1.7 sd is within 0.25% of the integral. */
  private static double stepFor(int splits) {
    return 1.7 / Math.sqrt(splits + 30);
  }

  /** The log of a speciation rate below any that the tree could show. */
  double slowest() {
    return slowest;
  }

  /** The log of the highest speciation rate that a clade suggests. */
  double fastest() {
    return fastest;
  }

  /** The log of a turnover that no clade can tell from none. */
  double leastTurnover() {
    return Math.log(stepFor(splits) / 30);
  }

  double finestStep() {
    return stepFor(splits);
  }

  double birthStep(double logRate) {
    double inside = Math.max(slowest, Math.min(logRate, fastest));
    return Math.min(WIDEST_STEP, birthSteps[bin(inside)] + WIDENING * Math.abs(logRate - inside));
  }

  /** Survival has a corner at a turnover of 1, which the spread of z blurs. */
  double turnoverStep(double logTurnover, double spread) {
    double distance = Math.abs(logTurnover);
    double step = Math.min(WIDEST_STEP, Math.min(0.2, 1.4 * finestStep()) + 0.15 * distance);
    return Math.min(step, 0.02 + Math.sqrt(spread) + WIDENING * distance);
  }

  /** For a prior with the given median, whose {@code spread} is its sd if it is normal. */
  double trendStep(double z, double centre, double spread) {
    double forPrior = 0.7 * spread + WIDENING * Math.max(0, Math.abs(z - centre) - 2 * spread);
    return Math.max(
        spread / 50,
        Math.min(forPrior, 1.7 * trendError + WIDENING * Math.max(0, Math.abs(z) - spread)));
  }
}
