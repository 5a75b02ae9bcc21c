package org.lockstep.study.cluster;

import java.lang.ref.SoftReference;
import java.time.Duration;

/**
 * Tells whether the heap has lately been full. The error can strike any thread, and if that is one
 * of Pekko's, all that a worker sees is a silent line. But the JVM clears soft references first.
 */
final class HeapAlarm {
  private final long memory;
  private SoftReference<Object> bird = new SoftReference<>(new Object());
  private long forgetAt = System.nanoTime();

  HeapAlarm(Duration memory) {
    this.memory = memory.toNanos();
  }

  /** Look often: that keeps the collector from taking the reference early. */
  void look() {
    if (bird.get() == null) {
      forgetAt = System.nanoTime() + memory;
      bird = new SoftReference<>(new Object());
    }
  }

  boolean hasDied() {
    look();
    return System.nanoTime() - forgetAt < 0;
  }
}
