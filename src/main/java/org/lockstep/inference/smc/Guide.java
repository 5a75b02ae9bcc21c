package org.lockstep.inference.smc;

import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;

/** A proposal for the inputs that have priors, which every particle draws from at its start. */
public interface Guide {
  /**
   * One particle's inputs.
   *
   * @param values by each input's index in the program; null where the program gives the value
   * @param coordinates the same, on the guide's own scale; empty if they have none
   * @param logCorrection the log of the prior's density over the guide's; {@code -inf} kills it
   */
  @SuppressWarnings("ArrayRecordComponent") // Each is equal only to itself.
  record Start(@Nullable Value[] values, double[] coordinates, double logCorrection) {}

  /** Any thread may call it. */
  Start draw(RandomStream random);

  /**
   * How many barriers share the correction. Added all at once, it would undo the guide at the first
   * resampling. What is left is added at the end, so a wrong count only costs accuracy.
   */
  int barriers();

  /** Whether the run should keep its final particles' starts, to fit a better guide to. */
  boolean isPilot();
}
