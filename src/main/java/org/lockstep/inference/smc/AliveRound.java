package org.lockstep.inference.smc;

import java.util.function.DoubleToIntFunction;
import java.util.function.IntFunction;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.LimitReached;
import org.lockstep.support.Words;

/**
 * A round of the alive particle filter (Del Moral et al., 2015; Kudlicka et al., 2019).
 *
 * <p>Attempts are numbered by slot and then by try. Each slot tries until a particle lives, and so
 * does one spare slot, whose particle is thrown away. Laid end to end, these are independent
 * attempts cut at the (N + 1)th survivor, in whatever order they were made.
 *
 * @param byWeight draws a slot of the last round, given a uniform number
 * @param particles gives the particle in such a slot
 */
record AliveRound(
    Job job,
    long key,
    ParticleStep.Attempt attempt,
    DoubleToIntFunction byWeight,
    IntFunction<Continuation> particles)
    implements ParticleStep.Rule {
  /** Slot 0 also does the spare slot's work. */
  @Override
  public ParticleStep apply(Machine machine, Continuation from, int slot) {
    int deaths = 0;
    if (slot == 0) {
      long spare = RandomStream.derive(key, job.settings().particles());
      ParticleStep.Retries retries =
          survive(machine, particles.apply(draw(spare)), spare, 0).retries();
      deaths = retries == null ? 0 : retries.deaths();
    }
    return survive(machine, from, RandomStream.derive(key, slot), deaths);
  }

  private ParticleStep survive(
      Machine machine, Continuation first, long slotKey, int earlierDeaths) {
    ParticleStep move = attempt.make(machine, first, slotKey);
    int deaths = 0;
    int ancestor = -1;
    boolean overflowed = false;
    while (move.next().isDead()) {
      overflowed |= move.overflowed();
      if (++deaths >= job.settings().caps().maxAttempts()) {
        throw new LimitReached(
            job.executable().position(move.site()),
            "particles keep dying here: the alive filter made "
                + Words.groupedCount(deaths, "attempt")
                + " in a row and none lived. Check that the model can produce the data, or raise --max-attempts");
      }
      machine.checkCancelled();
      long retry = RandomStream.derive(slotKey, deaths);
      ancestor = draw(retry);
      move = attempt.make(machine, particles.apply(ancestor), retry);
    }
    return earlierDeaths + deaths == 0
        ? move
        : new ParticleStep(
            move.next(),
            move.logWeight(),
            move.site(),
            move.lastWeight(),
            new ParticleStep.Retries(earlierDeaths + deaths, ancestor),
            overflowed);
  }

  private int draw(long attemptKey) {
    return byWeight.applyAsInt(Resampler.uniform(RandomStream.derive(attemptKey, -1)));
  }
}
