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
  ALIVE,
  /** Each particle is a whole execution, and each barrier raises the power of its weight. */
  TEMPERED;

  public boolean usesAlignment() {
    return this == ALIGNED || this == ALIVE;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
