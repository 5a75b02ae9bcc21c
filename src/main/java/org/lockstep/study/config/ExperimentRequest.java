package org.lockstep.study.config;

import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Engine;
import org.lockstep.study.store.Summary;
import org.lockstep.support.Problem;
import org.lockstep.support.Workspace;

/** What a user asked for, in a form that can be sent to another machine and built again there. */
public interface ExperimentRequest {
  /** What the command line sets in place of the request's own choices. */
  record Overrides(@Nullable Integer replicates, @Nullable Engine engine, @Nullable Long seed) {
    public Overrides {
      if (seed != null && Math.abs((double) seed) > (double) Summary.MAX_WHOLE) {
        throw Problem.input(
            "an experiment's seed must be from " + -Summary.MAX_WHOLE + " to " + Summary.MAX_WHOLE);
      }
    }
  }

  /** Checks it in full, and compiles every cell. */
  Config build(Workspace files);
}
