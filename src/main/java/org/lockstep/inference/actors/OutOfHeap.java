package org.lockstep.inference.actors;

import org.lockstep.support.OutOfMemory;

/** The JVM cannot go on. It says nothing of the run that met it, so no result is recorded. */
public final class OutOfHeap extends OutOfMemory {
  OutOfHeap(String what) {
    super(null, what);
  }
}
