package org.lockstep.inference.method;

import java.util.function.ToDoubleFunction;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.metropolis.Execution;
import org.lockstep.inference.tempering.Pilot;

/** Checks a guide's estimate. A guide errs by missing mass, so only more mass speaks against it. */
interface GuideCheck {
  /** So many standard errors of a gap raise a suspicion. */
  double SUSPICIOUS = 2.5;

  /**
   * Returns why the estimate cannot be trusted, or "".
   *
   * @param unreached the chance that the estimate's runs would have missed the neighbourhood of an
   *     execution
   * @param tolerated the share of the posterior that may be missed
   */
  String doubt(Evidence estimate, ToDoubleFunction<Execution> unreached, double tolerated);

  /** By a pilot's own evidence and states, which costs no more runs. */
  static GuideCheck by(Pilot pilot) {
    return (estimate, unreached, tolerated) ->
        pilot.logEvidence() - estimate.log()
                    > SUSPICIOUS * Math.hypot(pilot.error(), estimate.standardError())
                || pilot.states().stream().mapToDouble(unreached).average().orElse(0) > tolerated
            ? "the trial run found parts of the posterior that the guide had missed"
            : "";
  }
}
