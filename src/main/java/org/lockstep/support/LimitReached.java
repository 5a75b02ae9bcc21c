package org.lockstep.support;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One particle needed more work than a limit allows, or a distribution's parameter overflowed or
 * underflowed. With other inputs the model may be fine.
 */
public final class LimitReached extends Problem {
  private final boolean overflow;

  public LimitReached(@Nullable Position position, String detail) {
    this(position, detail, List.of(), List.of(), false);
  }

  private LimitReached(
      @Nullable Position position,
      String detail,
      List<String> inputs,
      List<Caller> callers,
      boolean overflow) {
    super(Kind.RUN, position, detail, inputs, callers);
    this.overflow = overflow;
  }

  public static LimitReached overflow(@Nullable Position position, String detail) {
    return new LimitReached(position, detail, List.of(), List.of(), true);
  }

  /** Whether the limit is the range of numbers, which no flag raises. */
  public boolean isOverflow() {
    return overflow;
  }

  @Override
  Problem copy(String detail, List<String> inputs, List<Caller> callers) {
    return new LimitReached(position(), detail, inputs, callers, overflow);
  }
}
