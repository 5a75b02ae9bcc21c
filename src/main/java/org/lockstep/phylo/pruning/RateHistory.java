package org.lockstep.phylo.pruning;

/**
 * Hears one way in which the rates may have run along a tree. Branches have the numbers of {@link
 * PruningTree.Split}, and each branch's stretches come in order from its older end.
 */
public interface RateHistory {
  /** Part of a branch, or all of it, under one set of rates. A branch of no length has one too. */
  void stretch(int branch, double older, double younger, LineageRates lineageRates);

  /** A lineage draws a new regime. */
  void shift();

  /**
   * The chance of any shift on a branch, given the history above it. Its mean is far less noisy
   * than a count.
   */
  void chanceOfShift(int branch, double chance);
}
