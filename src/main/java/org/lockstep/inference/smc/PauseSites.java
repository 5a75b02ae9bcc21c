package org.lockstep.inference.smc;

import org.lockstep.runtime.interpreter.Executable;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.Problem;

/**
 * Where a group of particles stands at a barrier.
 *
 * @param first the site of the first live particle, or {@link #DEAD} if there is none
 * @param other a different site of a live particle, or {@link #DEAD} if they all agree
 * @param anyPaused whether any has more to do
 * @param lastWeight the last weight of the first particle that met one
 */
record PauseSites(int first, int other, boolean anyPaused, int lastWeight) {
  /** Stands for the site of a dead particle. */
  static final int DEAD = -2;

  static PauseSites of(int[] sites, int[] lastWeights, int from, int to) {
    int first = DEAD;
    int other = DEAD;
    boolean anyPaused = false;
    for (int slot = to - 1; slot >= from; slot--) {
      int site = sites[slot];
      // One test instead of two, since which particles are dead cannot be predicted.
      if ((long) (site ^ first) * (site ^ DEAD) != 0) {
        other = first;
        first = site;
        anyPaused |= site != Machine.END;
      }
    }
    int lastWeight = Machine.END;
    for (int slot = from; slot < to && lastWeight == Machine.END; slot++) {
      lastWeight = lastWeights[slot];
    }
    return new PauseSites(first, other, anyPaused, lastWeight);
  }

  PauseSites then(PauseSites later) {
    int site = first == DEAD ? later.first : first;
    int stray = later.first != site ? later.first : later.other;
    return new PauseSites(
        site,
        other == DEAD ? stray : other,
        anyPaused || later.anyPaused,
        lastWeight == Machine.END ? later.lastWeight : lastWeight);
  }

  /** The weight that messages about this barrier point at. */
  int blamed() {
    return first >= 0 ? first : lastWeight;
  }

  /** The same-site check. */
  void requireOne(Executable executable) {
    if (other != DEAD) {
      throw Problem.run(
          executable.position(Math.max(first, other)),
          "internal error: particles paused both here and at "
              + executable.position(Math.min(first, other))
              + ", so the alignment is wrong. Please report this model; --method importance needs no alignment");
    }
  }
}
