package org.lockstep.phylo.shifts;

import org.lockstep.language.value.Value;
import org.lockstep.phylo.pruning.PruningTree;

/** All that a grid of regimes depends on: the data, and the priors of a redrawn regime. */
record GridSetting(PruningTree tree, double rho, Value lambda, Value epsilon, Value z) {
  double sampling(int part) {
    return tree.sampling(part, rho);
  }
}
