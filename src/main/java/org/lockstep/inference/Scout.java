package org.lockstep.inference;

import org.lockstep.distribution.RandomStream;
import org.lockstep.interpreter.Continuation;
import org.lockstep.interpreter.Machine;
import org.lockstep.source.Problem;

/**
 * Finds out early that a model pauses for ever. A whole population would take hours to reach the
 * limit on barriers, so one extra particle runs ahead alone. It takes no part in the estimate.
 */
final class Scout {
  /** Shorter runs are not worth scouting. */
  static final int SETS_OUT_AT = 200;

  private static final int DEATHS_IN_A_ROW = 100;

  private Scout() {}

  /** Whether a particle that starts from the beginning pauses more often than the limit allows. */
  static boolean passesLimit(Job job, long key) {
    Machine machine = new Machine(job.settings().limits(), () -> false);
    Continuation particle = job.start();
    int pauses = 0;
    int deaths = 0;
    try {
      for (long attempt = 0; !particle.isFinished() && deaths < DEATHS_IN_A_ROW; attempt++) {
        Continuation next = machine.advance(particle, RandomStream.derive(key, attempt));
        deaths = next.isDead() ? deaths + 1 : 0;
        particle = next.isDead() ? particle : next;
        if (!next.isDead()
            && !next.isFinished()
            && ++pauses > job.settings().caps().maxBarriers()) {
          return true;
        }
      }
      return false;
    } catch (Problem problem) {
      return false; // Only an error in a real particle may end the run.
    }
  }
}
