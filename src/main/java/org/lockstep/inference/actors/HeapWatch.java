package org.lockstep.inference.actors;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;

/**
 * Notices a heap that is as good as full. The JVM would collect garbage for minutes before it gave
 * up, and its error could then strike anywhere in the actor system.
 */
final class HeapWatch {
  private static final double FULL = 0.7;
  private static final double COLLECTING = 0.9;
  private static final long WINDOW_MILLIS = 2000;

  /** Found ahead of time, because a full heap has no room to load their classes. */
  private static final List<GarbageCollectorMXBean> COLLECTORS =
      ManagementFactory.getGarbageCollectorMXBeans().stream()
          .filter(collector -> !collector.getName().matches(".*(Cycles|Concurrent).*"))
          .toList();

  private boolean watching;
  private long began;
  private long collectedBefore;

  /** Whether the heap has stayed full for a while, and nearly all that time went to collecting. */
  boolean isExhausted() {
    Runtime heap = Runtime.getRuntime();
    if (heap.totalMemory() - heap.freeMemory() < FULL * heap.maxMemory()) {
      watching = false;
      return false;
    }
    long now = System.nanoTime() / 1_000_000;
    if (watching && now - began < WINDOW_MILLIS) {
      return false;
    }
    long collected = 0;
    for (GarbageCollectorMXBean collector : COLLECTORS) {
      collected += collector.getCollectionTime();
    }
    boolean exhausted = watching && collected - collectedBefore > COLLECTING * (now - began);
    watching = true;
    began = now;
    collectedBefore = collected;
    return exhausted;
  }
}
