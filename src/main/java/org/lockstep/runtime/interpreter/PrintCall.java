package org.lockstep.runtime.interpreter;

import org.lockstep.language.value.Strings;
import org.lockstep.language.value.Value;
import org.lockstep.support.Position;

/** One call of {@code print}. */
public record PrintCall(Position position, Value value) {
  /** The value on one line, cut short if it is long. */
  public String text() {
    return Strings.line(value);
  }
}
