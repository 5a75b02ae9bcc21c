package org.lockstep.source;

import org.jspecify.annotations.Nullable;

/** One particle needed more work than a limit allows. With other inputs the model may be fine. */
public final class LimitReached extends Problem {
  public LimitReached(@Nullable Position position, String detail) {
    super(Kind.RUN, position, detail);
  }
}
