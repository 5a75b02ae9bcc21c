package org.lockstep.inference.actors;

import org.apache.pekko.actor.typed.Behavior;

/** The seam through which a stress test watches and disturbs a run. By default it does nothing. */
public interface RunHooks {
  RunHooks NONE = new RunHooks() {};

  /**
   * Wraps the behaviour of a particle or block actor. The wrapper must start it and pass signals
   * on.
   */
  default <T> Behavior<T> worker(Behavior<T> behavior) {
    return behavior;
  }

  /** Sends a particle's or block's report. */
  default void send(Runnable delivery) {
    delivery.run();
  }

  /** Stops a particle that has no offspring. */
  default void stop(Runnable stopping) {
    stopping.run();
  }

  /** Decides whether a particle's report is counted, given whether it is the one awaited. */
  default boolean counts(int slot, boolean awaited) {
    return awaited;
  }

  /** Called once for each particle that resampling clones. */
  default void cloned() {}

  /** Called when a round's reports are all in. */
  default void barrierReached(int barrier) {}
}
