package org.lockstep.inference;

import org.lockstep.interpreter.Continuation;
import org.lockstep.interpreter.Machine;

/**
 * Where a particle stands after a round.
 *
 * @param logWeight what the round added
 * @param site where it paused or died, or {@link Machine#END}
 * @param lastWeight the last weight that it met, or {@link Machine#END}
 * @param deaths the failed attempts that the alive filter made for it
 */
public record Move(Continuation next, double logWeight, int site, int lastWeight, int deaths) {
  /** How one round moves a particle. It never changes, so a late or repeated move does no harm. */
  public interface Rule {
    Move apply(Machine machine, Continuation from, int slot);
  }

  /** The move that a machine has just made. */
  static Move of(Machine machine, Continuation next, int deaths) {
    return new Move(next, machine.logWeight(), machine.site(), machine.lastWeightSite(), deaths);
  }
}
