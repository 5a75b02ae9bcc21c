package org.lockstep.inference;

import java.util.Locale;

/** Where particles pause. */
public enum Method {
  /** At aligned weights. */
  ALIGNED,
  /** At every weight. */
  UNALIGNED,
  /** Nowhere. */
  IMPORTANCE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
