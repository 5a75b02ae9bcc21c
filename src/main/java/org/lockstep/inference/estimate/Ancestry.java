package org.lockstep.inference.estimate;

import java.util.Arrays;

/**
 * How the draws of an SMC run are related. Resampling copies particles, so a value that was drawn
 * early is only worth as much as the first ancestors that still have descendants.
 */
public final class Ancestry {
  public static final Ancestry NONE = new Ancestry(new int[0], new int[0]);

  /** Enough to tell whether the draws are worth a few dozen values. */
  private static final int MOST_JUDGED = 1000;

  private final int[] order;
  private final int[] families;

  /**
   * Takes the arrays over.
   *
   * @param order the draws' indices, so that the descendants of any particle stand side by side
   * @param families each draw's first ancestor, by its index
   */
  public Ancestry(int[] order, int[] families) {
    this.order = order;
    this.families = families;
  }

  /**
   * How many independent values a quantity's draws are worth. If every family agrees on it, that is
   * the effective number of families. Otherwise it was drawn later, and is judged as a chain would
   * be, by how alike neighbouring relatives are.
   *
   * @param values by draw; NaN where a draw lacks the quantity
   */
  double worth(double[] values) {
    double pairs = 0;
    int count = 0;
    int run = 0;
    int last = -1;
    boolean inherited = true;
    for (int draw : order) {
      if (!Double.isNaN(values[draw])) {
        boolean related = last >= 0 && families[draw] == families[last];
        inherited &= !related || values[draw] == values[last];
        run = related ? run + 1 : 1;
        pairs += 2 * run - 1;
        count++;
        last = draw;
      }
    }
    double ancestors = (double) count * count / pairs;
    if (inherited || ancestors > MOST_JUDGED) {
      return ancestors;
    }
    double[] present =
        Arrays.stream(order)
            .mapToDouble(draw -> values[draw])
            .filter(x -> !Double.isNaN(x))
            .toArray();
    double asChain = Mixing.bulkSize(new double[][] {Sample.thin(present, MOST_JUDGED)});
    return asChain > ancestors ? asChain : ancestors;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Ancestry that
        && Arrays.equals(order, that.order)
        && Arrays.equals(families, that.families);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(families);
  }
}
