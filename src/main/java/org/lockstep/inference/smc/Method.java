package org.lockstep.inference.smc;

import java.util.Locale;

/** Where particles pause, and what becomes of those that die. */
public enum Method {
  /** At aligned weights. */
  ALIGNED,
  /** At every weight. */
  UNALIGNED,
  /** Nowhere. */
  IMPORTANCE,
  /** At aligned weights, and a particle that dies is tried again. */
  ALIVE;

  public boolean usesAlignment() {
    return this == ALIGNED || this == ALIVE;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
