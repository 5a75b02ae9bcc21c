package org.lockstep.runtime.ir;

import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;

/**
 * The {@code self} of a {@code fix}. It is tied once. No weight pauses between making and tying it,
 * and MCMC resumes a draw there only once, so clones only ever share a finished one.
 */
public final class FixSelf implements Value.Fun {
  private Value.@Nullable Fun target;

  @SuppressWarnings("ReferenceEquality")
  void tie(Value.Fun function) {
    if (function == this) {
      throw new ValueException(
          "fix's argument returns its own parameter, which defines no function");
    }
    target = function;
  }

  /** The function that it stands for, which is never another stand-in. */
  public Value.Fun resolve() {
    Value.Fun function = this;
    while (function instanceof FixSelf standIn) {
      function = standIn.target;
      if (function == null) {
        throw new ValueException("this function is called before its fix has finished defining it");
      }
    }
    return function;
  }
}
