package org.lockstep.inference.actors;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.smc.ParticleStep;
import org.lockstep.inference.smc.Smc;

/**
 * Says which particle actor takes which slot after resampling. Each actor has a seat. A survivor
 * keeps its seat and takes its first offspring's slot; every further offspring is a clone, put in
 * the seat of a particle that had none.
 */
final class SlotAssignment {
  final int[] slotOfSeat;
  final boolean[] isNew;

  /** By seat, so that no two threads write side by side. */
  final @Nullable ParticleStep[] moves;

  /** The thread on which each group began the last round. */
  final @Nullable Thread[] threadOfGroup;

  private int[] seatOfSlot;

  SlotAssignment(int size) {
    slotOfSeat = new int[size];
    isNew = new boolean[size];
    seatOfSlot = new int[size];
    moves = new ParticleStep[size];
    threadOfGroup = new Thread[(size - 1) / Group.SIZE + 1];
  }

  /** Hands over the moves of a round in which every seat has reported. */
  void report(Smc smc) {
    for (int seat = 0; seat < moves.length; seat++) {
      smc.report(slotOfSeat[seat], Objects.requireNonNull(moves[seat]));
    }
    Arrays.fill(moves, null);
  }

  void arrange(Smc smc) {
    int[] seats = new int[seatOfSlot.length];
    Arrays.fill(isNew, true);
    for (int slot = 0; slot < seats.length; slot++) {
      int parentSeat = seatOfSlot[smc.ancestor(slot)];
      boolean inherits = smc.barrier() > 0 && isNew[parentSeat];
      seats[slot] = inherits ? parentSeat : -1;
      isNew[parentSeat] &= !inherits;
    }
    int free = 0;
    for (int slot = 0; slot < seats.length; slot++) {
      if (seats[slot] < 0) {
        while (!isNew[free]) {
          free++;
        }
        seats[slot] = free++;
      }
      slotOfSeat[seats[slot]] = slot;
    }
    seatOfSlot = seats;
  }
}
