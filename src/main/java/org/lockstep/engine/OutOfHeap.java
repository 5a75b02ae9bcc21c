package org.lockstep.engine;

import org.lockstep.source.Problem;

/** The JVM cannot go on. It says nothing of the run that met it, so no result is recorded. */
public final class OutOfHeap extends Problem {
  OutOfHeap(String what) {
    super(
        Kind.RUN,
        null,
        what
            + " (the heap holds "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MB). Lower --particles, use --engine batched, have each particle hold less, or raise the heap, as in JAVA_OPTS=-Xmx8g");
  }
}
