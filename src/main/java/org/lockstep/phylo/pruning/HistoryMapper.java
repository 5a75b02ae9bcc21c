package org.lockstep.phylo.pruning;

import org.lockstep.language.distribution.RandomStream;

/**
 * Draws histories of the rates, given the tree and one value of each parameter. It goes from the
 * root, and makes each change in proportion to the density of the clade that follows.
 */
public interface HistoryMapper {
  void draw(RandomStream random, RateHistory history);

  /** A factor with the mean 1, which spreads a state of a grid over a cell of this width. */
  static double blur(RandomStream random, double width) {
    return 1 + width * (random.nextDouble() - 0.5);
  }
}
