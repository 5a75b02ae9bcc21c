package org.lockstep.inference.method;

import java.util.List;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.EvidenceTails;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;

/** One way in which a search for a precision can estimate the evidence, with its pilots done. */
interface Route {
  /** The particles of its first runs. */
  long firstSize();

  /** Its runs, as they are now. */
  Job job(int particles);

  /** The kind of SMC that results should name. */
  Method method();

  boolean isGuided();

  /** How often one particle runs the model. */
  default long cost() {
    return 1;
  }

  /**
   * Whether its noise comes from more than a poor guide, so that it must be seen to hold still as
   * the runs grow.
   */
  boolean isNoisy();

  /** Learns from the first runs of a size that turned out too small. */
  default void learn(List<RunOutcome> runs) {}

  /** Whether runs of this size are so noisy that another route would do better. */
  default boolean isHopeless(EvidenceTails tails, int particles) {
    return false;
  }

  /**
   * Checks an estimate by means that its runs do not share.
   *
   * @return why it cannot be trusted, or ""
   */
  String doubt(Evidence estimate, int runs, int particles);
}
