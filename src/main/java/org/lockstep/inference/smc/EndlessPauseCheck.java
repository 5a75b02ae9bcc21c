package org.lockstep.inference.smc;

import java.util.List;
import java.util.stream.IntStream;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.Problem;

/**
 * Finds out early that a model pauses for ever. A whole population would take hours to reach the
 * limit on barriers, so copies of a few particles run ahead alone. They take no part in the
 * estimate.
 *
 * <p>Under alignment all particles pause equally often, so one copy speaks for all. Otherwise an
 * endless branch is harmless if resampling removes it, so a run is only given up if every copy is
 * endless, and finished particles are not gaining on them.
 */
final class EndlessPauseCheck {
  /** Shorter runs are not worth scouting. */
  private static final int ALIGNED_WAIT = 200;

  /** Gives resampling time to remove a branch, and rare short executions time to finish. */
  private static final int UNALIGNED_WAIT = 1000;

  private static final int UNALIGNED_SCOUTS = 16;
  private static final int DEATHS_IN_A_ROW = 100;

  /** A particle that falls this far behind the finished ones leaves no offspring. */
  private static final double FADED = -20;

  private EndlessPauseCheck() {}

  /** Unaligned runs are scouted again each time that their length has doubled. */
  static boolean setsOut(Method method, int barrier) {
    return method == Method.UNALIGNED
        ? barrier % UNALIGNED_WAIT == 0 && Integer.bitCount(barrier / UNALIGNED_WAIT) == 1
        : barrier == ALIGNED_WAIT;
  }

  /** Whether the run that has these particles would pause more often than the limit allows. */
  static boolean passesLimit(Job job, List<Continuation> particles, int barrier, long key) {
    List<Continuation> paused =
        particles.stream()
            .filter(
                particle -> !particle.isDead() && !TrackedParticle.unpacked(particle).isFinished())
            .toList();
    boolean anyFinished =
        particles.stream().map(TrackedParticle::unpacked).anyMatch(Continuation::isFinished);
    int scouts =
        job.settings().method() == Method.UNALIGNED ? Math.min(UNALIGNED_SCOUTS, paused.size()) : 1;
    return IntStream.range(0, scouts)
        .allMatch(
            i ->
                isEndless(
                    job,
                    paused.get((int) ((i + 0.5) * paused.size() / scouts)),
                    barrier,
                    anyFinished,
                    RandomStream.derive(key, i)));
  }

  private static boolean isEndless(
      Job job, Continuation from, int barrier, boolean canFade, long key) {
    Machine machine = new Machine(job.settings().limits(), () -> false);
    Continuation particle = from;
    int pauses = barrier;
    int deaths = 0;
    double logWeight = 0;
    try {
      for (long attempt = 0;
          deaths < DEATHS_IN_A_ROW && !(canFade && logWeight < FADED);
          attempt++) {
        ParticleStep move =
            TrackedParticle.advance(
                job, pauses, machine, particle, RandomStream.derive(key, attempt));
        if (move.next().isDead()) {
          deaths = canFade ? DEATHS_IN_A_ROW : deaths + 1;
        } else if (move.site() == Machine.END) {
          return false;
        } else if (++pauses >= job.settings().caps().maxBarriers()) {
          return true;
        } else {
          deaths = 0;
          logWeight += move.logWeight();
          particle = move.next();
        }
      }
      return false;
    } catch (Problem problem) {
      return false; // Only an error in a real particle may end the run.
    }
  }
}
