package org.lockstep.phylo.pruning;

/**
 * Hears one way in which the rates may have run along a tree. Branches have the numbers of {@link
 * PruningTree.Split}, and each branch's stretches come in order from its older end.
 */
public interface RateHistory {
  /** A lineage's rates through time. */
  interface Rates {
    /** The mean between two ages, which may be the same. */
    double meanBirth(double older, double younger);

    double meanDeath(double older, double younger);

    /**
     * Adds its two rates at the ages {@code first * step} and on, to so many pairs of a row from
     * {@code place}.
     */
    default void addAt(int first, int count, double step, double[] row, int place) {
      for (int i = 0; i < count; i++) {
        double age = (first + i) * step;
        row[place + 2 * i] += meanBirth(age, age);
        row[place + 2 * i + 1] += meanDeath(age, age);
      }
    }
  }

  /** Part of a branch, or all of it, under one set of rates. A branch of no length has one too. */
  void stretch(int branch, double older, double younger, Rates rates);

  /** The state at a branch's younger end, under a process that has several. */
  void state(int branch, int state);

  /** A lineage draws a new regime. */
  void shift();

  /**
   * The chance of any shift on a branch, given the history above it. Its mean is far less noisy
   * than a count.
   */
  void chanceOfShift(int branch, double chance);
}
