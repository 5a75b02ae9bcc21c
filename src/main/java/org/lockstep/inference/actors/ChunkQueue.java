package org.lockstep.inference.actors;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Hands out each chunk of one round once. A thread begins in its own stretch of chunks, whose
 * ancestors its core's cache still holds, and then helps with the others.
 */
final class ChunkQueue {
  static final int NONE = -1;

  /** Keeps the stretches' counters in different cache lines. */
  private static final int SPACING = 32;

  private final int count;
  private final int stretches;
  private final AtomicIntegerArray taken;

  ChunkQueue(int count, int stretches) {
    this.count = count;
    this.stretches = stretches;
    this.taken = new AtomicIntegerArray(stretches * SPACING);
  }

  /** The next chunk for the thread of that number, or {@link #NONE}. */
  int claim(int thread) {
    for (int i = 0; i < stretches; i++) {
      int stretch = (thread + i) % stretches;
      int chunk = start(stretch) + taken.getAndIncrement(stretch * SPACING);
      if (chunk < start(stretch + 1)) {
        return chunk;
      }
    }
    return NONE;
  }

  private int start(int stretch) {
    return (int) ((long) count * stretch / stretches);
  }
}
