package org.lockstep.phylo.clads;

import org.lockstep.phylo.pruning.PruningTree;

/**
 * A ClaDS process on a tree. A lineage with the factor f speciates at the rate {@code lambda * f},
 * and dies at the rate {@code mu + epsilon * lambda * f}.
 */
public record CladsProcess(
    PruningTree tree,
    double rho,
    double lambda,
    double mu,
    double epsilon,
    double logAlpha,
    double sigma) {

  /** The model rules out an f above this, or below its inverse. */
  public static final double LARGEST_FACTOR = 1e5;

  /** A rough speciation rate for a clade, with the splits that sampling hides. */
  double apparentRate(PruningTree.Split clade) {
    return clade.size()
        / clade.length()
        * (1
            - Math.log(
                clade.part() == 0 ? tree.overallSampling(rho) : tree.sampling(clade.part(), rho)));
  }
}
