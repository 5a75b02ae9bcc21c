package org.lockstep.inference.method;

import java.util.List;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.mcmc.ChainListener;
import org.lockstep.inference.smc.Job;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;

/** A model that is ready to be inferred by one method, any number of times. */
public interface Inference {
  /** Hears from a run, on the calling thread. */
  interface Listener extends ChainListener {

    /** An SMC run's equally weighted draws. Runs count from 1. */
    default void drew(int run, double logEvidence, List<Value> draws) {}

    /**
     * Whether {@link #drew(int, double, List)} does anything, so that draws are worth holding on
     * to.
     */
    default boolean wantsDraws() {
      return false;
    }

    /** After a search for a precision: the solver calls of some of a run's draws. */
    default void called(double logEvidence, List<List<Extension.Call>> draws) {}

    /** Says in a few words what is going on. */
    default void status(String text) {}
  }

  /** For its alignment, and for the positions of its weights. */
  Job job();

  /** What is known to be amiss before any run. */
  default List<String> warnings() {
    return job().warnings();
  }

  /** Makes so many replicates or chains. The first error in any of them is thrown. */
  Findings run(long seed, int count, Scheduler scheduler, Listener listener);
}
