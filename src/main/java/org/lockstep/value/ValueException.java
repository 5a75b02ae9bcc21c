package org.lockstep.value;

/** An operation was given a value that it cannot take. The interpreter adds the position. */
public final class ValueException extends RuntimeException {
  public ValueException(String message) {
    super(message, null, false, false);
  }
}
