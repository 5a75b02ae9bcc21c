package org.lockstep.inference.smc;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Machine;

/**
 * Where a particle stands after a round.
 *
 * @param logWeight what the round added
 * @param site where it paused or died, or {@link Machine#END}
 * @param lastWeight the last weight that it met, or {@link Machine#END}
 * @param retries what the alive filter did for it, if any attempt died
 * @param overflowed whether an attempt was killed because a distribution's parameter overflowed
 */
public record ParticleStep(
    Continuation next,
    double logWeight,
    int site,
    int lastWeight,
    @Nullable Retries retries,
    boolean overflowed) {
  /** How one round moves a particle. It never changes, so a late or repeated move does no harm. */
  public interface Rule {
    ParticleStep apply(Machine machine, Continuation from, int slot);
  }

  /** One try at moving a particle, with the stream of that key. */
  interface Attempt {
    ParticleStep make(Machine machine, Continuation from, long key);
  }

  /**
   * The failed attempts for a slot, and the ancestor of the one that lived, or -1 for the slot's
   * own.
   */
  record Retries(int deaths, int ancestor) {}

  /** The move that a machine has just made. */
  static ParticleStep of(Machine machine, Continuation next) {
    return new ParticleStep(
        next, machine.logWeight(), machine.site(), machine.lastWeightSite(), null, false);
  }

  /** {@code lastWeight} is where it died, or {@link Machine#END} if that is not known. */
  public static ParticleStep dead(int lastWeight, boolean overflowed) {
    return new ParticleStep(
        Continuation.dead(), Double.NEGATIVE_INFINITY, Machine.END, lastWeight, null, overflowed);
  }

  /**
   * The last move of a {@link Mover}'s particle.
   *
   * @param marks what the run's {@link RunOutcome#starts} should say of it, as coordinates
   */
  public static ParticleStep finished(
      Continuation end, List<Extension.Call> approximations, double[] marks, double logWeight) {
    Guide.Start start = marks.length == 0 ? null : new Guide.Start(new Value[0], marks, 0);
    return new ParticleStep(
        new TrackedParticle(end, start, 0, approximations),
        logWeight,
        Machine.END,
        Machine.END,
        null,
        false);
  }
}
