package org.lockstep.inference;

import java.util.Locale;
import org.lockstep.distribution.RandomStream;
import org.lockstep.interpreter.Continuation;
import org.lockstep.interpreter.Machine;
import org.lockstep.source.LimitReached;

/**
 * A round of the alive particle filter (Del Moral et al., 2015; Kudlicka et al., 2019).
 *
 * <p>Attempts are numbered by slot and then by try. Each slot tries until a particle lives, and so
 * does one spare slot, whose particle is thrown away. Laid end to end, these are independent
 * attempts cut at the (N + 1)th survivor, in whatever order they were made.
 *
 * @param ancestors draws a particle of the last round by weight, given a uniform number
 */
record AliveRound(Job job, long key, java.util.function.DoubleFunction<Continuation> ancestors)
    implements Move.Rule {
  /** Slot 0 also does the spare slot's work. */
  @Override
  public Move apply(Machine machine, Continuation from, int slot) {
    int deaths = 0;
    if (slot == 0) {
      long spare = RandomStream.derive(key, job.settings().particles());
      deaths = survive(machine, draw(spare), spare, 0).deaths();
    }
    return survive(machine, from, RandomStream.derive(key, slot), deaths);
  }

  private Move survive(Machine machine, Continuation first, long slotKey, int earlierDeaths) {
    Continuation next = machine.advance(first, slotKey);
    int deaths = 0;
    while (next.isDead()) {
      if (++deaths >= job.settings().caps().maxAttempts()) {
        throw new LimitReached(
            job.executable().position(machine.site()),
            String.format(
                Locale.ROOT,
                "particles keep dying here: the alive filter made %,d attempts in a row and none lived. Check that the model can produce the data, or raise --max-attempts",
                deaths));
      }
      machine.checkCancelled();
      long attempt = RandomStream.derive(slotKey, deaths);
      next = machine.advance(draw(attempt), attempt);
    }
    return Move.of(machine, next, earlierDeaths + deaths);
  }

  private Continuation draw(long attempt) {
    return ancestors.apply(Resampler.uniform(RandomStream.derive(attempt, -1)));
  }
}
