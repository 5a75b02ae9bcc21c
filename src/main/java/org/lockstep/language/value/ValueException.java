package org.lockstep.language.value;

import org.jspecify.annotations.Nullable;

/** An operation was given a value that it cannot take. The interpreter adds the position. */
public final class ValueException extends RuntimeException {
  private final transient @Nullable Value culprit;
  private final boolean overflow;

  public ValueException(String message) {
    this(message, null, false);
  }

  public ValueException(String message, @Nullable Value culprit, boolean overflow) {
    super(message, null, false, false);
    this.culprit = culprit;
    this.overflow = overflow;
  }

  /** The value that was refused, if it is known. */
  public @Nullable Value culprit() {
    return culprit;
  }

  /** Whether it is a distribution's parameter that has grown or shrunk past what a number holds. */
  public boolean isOverflow() {
    return overflow;
  }
}
