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

  private static final int SMALL_CLADE = 6;

  /** A rough speciation rate for a clade, with the splits that sampling hides. */
  double apparentRate(PruningTree.Split clade) {
    return clade.size()
        / clade.length()
        * (1
            - Math.log(
                clade.part() == 0 ? tree.overallSampling(rho) : tree.sampling(clade.part(), rho)));
  }

  /** That of the fastest clade, where a small one is taken to be like the whole tree. */
  double fastestApparentRate() {
    double overall = apparentRate(tree.root());
    return tree.splits().stream()
        .filter(clade -> clade.size() >= SMALL_CLADE / 2)
        .mapToDouble(
            clade ->
                (clade.size() + SMALL_CLADE)
                    / (clade.size() / apparentRate(clade) + SMALL_CLADE / overall))
        .reduce(overall, Math::max);
  }

  /** Roughly how many speciations lie behind each one that extinction spares. */
  double splitsPerSurvivor() {
    return 1 / (1.1 - Math.min(epsilon, 1));
  }
}
