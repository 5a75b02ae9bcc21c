package org.lockstep.language.distribution;

import org.lockstep.language.value.Value;

/** A distribution that knows better ways to move its draws in MCMC than a walk in each number. */
public interface OwnMoves extends Distribution {
  /**
   * A proposed value.
   *
   * @param logRatio the log of the acceptance ratio, if the distribution were all of the target
   */
  record Move(Value value, double logRatio) {}

  /** How many kinds of move it has. Warm-up tunes a size for each. */
  int kindsOfMove();

  /** How often one sweep makes a kind. */
  default int repeats(int kind) {
    return 1;
  }

  /**
   * {@code size} is above 0. A larger one should be accepted less often, or else make no
   * difference.
   */
  Move move(Value from, int kind, double size, RandomStream random);
}
