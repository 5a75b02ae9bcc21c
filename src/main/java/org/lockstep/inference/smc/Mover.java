package org.lockstep.inference.smc;

import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Machine;

/**
 * Moves particles that are whole executions, which have no pauses of their own. Any thread may call
 * it.
 */
public interface Mover {
  /** The site of the barriers that it makes. */
  int SITE = Integer.MAX_VALUE;

  /** In round 0, {@code from} is the program's start. It is never dead. */
  ParticleStep move(Machine machine, Continuation from, int round, long key);
}
