package org.lockstep.phylo.shifts;

import java.util.List;
import org.lockstep.phylo.pruning.TimeGrid;

/**
 * What becomes of a lineage once it has shifted, at one rate of shifts. It is the same whatever the
 * root's regime is, and is all that such a regime needs to know of the others.
 *
 * @param meanSampled by the part of the tree and at each node of {@code times}, a redrawn regime's
 *     chance of being sampled
 * @param inflows one for each step of a {@link BranchSteps}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written once made.
record Background(
    RegimeGrid grid, double eta, TimeGrid times, double[][] meanSampled, List<Inflow> inflows) {

  /**
   * The step's length times eta times a redrawn regime's mean density, at the step's younger and
   * older ends, over {@code exp(logScale)}.
   */
  record Inflow(double younger, double older, double logScale) {}
}
