package org.lockstep.phylo.clads;

import org.lockstep.phylo.pruning.PruningTree;

/**
 * A ClaDS process on a tree. A lineage with the factor f speciates at the rate {@code lambda * f},
 * and dies at the rate {@code mu + epsilon * lambda * f}.
 */
record CladsProcess(
    PruningTree tree,
    double rho,
    double lambda,
    double mu,
    double epsilon,
    double logAlpha,
    double sigma) {

  /** A rough speciation rate for a clade, with the splits that sampling hides. */
  double apparentRate(PruningTree.Split clade) {
    return clade.size() / clade.length() * (1 - Math.log(rho));
  }
}
