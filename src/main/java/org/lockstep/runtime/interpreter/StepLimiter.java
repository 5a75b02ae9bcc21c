package org.lockstep.runtime.interpreter;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.lockstep.runtime.ir.Routine;
import org.lockstep.support.LimitReached;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/**
 * Enforces the {@link Limits} and notices cancellation, by handing out steps in rations.
 *
 * <p>The call that passes a limit is often an innocent helper. So the particle runs a little
 * longer, and the error names the outermost function seen that can call itself.
 */
final class StepLimiter {
  private static final int RATION = 1 << 14;
  private static final int STEPS_TO_WATCH = 1 << 14;

  private static final int MOST_CREDIT = 1 << 26;

  private enum Breach {
    STEPS,
    DEPTH
  }

  private final Limits limits;
  private final BooleanSupplier cancelled;
  private final int firstRation;

  private long spent;
  private @Nullable Breach breach;
  private long breachedAt;
  private @Nullable Routine suspect;
  private int suspectDepth;

  StepLimiter(Limits limits, BooleanSupplier cancelled) {
    this.limits = limits;
    this.cancelled = cancelled;
    this.firstRation = (int) Math.min(RATION, limits.maxSteps());
  }

  /** Begins an advance, and returns its first ration. */
  int start() {
    spent = firstRation;
    if (suspect != null || breach != null) {
      suspect = null;
      breach = null;
    }
    return firstRation;
  }

  /** Returns the next ration, to a call that has overdrawn the last one by {@code debt} steps. */
  int refuel(int debt, Routine routine, int depth) {
    checkCancelled();
    spent += debt;
    if (breach == null && spent <= limits.maxSteps()) {
      suspect = routine;
      int ration = (int) Math.min(RATION, limits.maxSteps() - spent);
      spent += ration;
      return ration;
    }
    note(Breach.STEPS);
    if (suspect == null
        || suspectDepth == Integer.MAX_VALUE
        || (routine.mayLoop() && depth < suspectDepth)) {
      suspect = routine;
      suspectDepth = routine.mayLoop() ? depth : Integer.MAX_VALUE;
    }
    if (spent - breachedAt > STEPS_TO_WATCH) {
      finish();
    }
    return 0;
  }

  /** How many steps a particle may overdraw before it must be charged. */
  long credit() {
    return Math.min(limits.maxSteps(), MOST_CREDIT);
  }

  /** Counts work that is done outside the program, and so cannot wait for the next call. */
  void charge(long steps) {
    checkCancelled();
    spent += steps;
    if (spent > limits.maxSteps()) {
      throw new LimitReached(
          null,
          "this call takes more than "
              + Words.groupedCount(limits.maxSteps(), "step")
              + ". If the model needs them, raise --max-steps");
    }
  }

  long handedOut() {
    return spent;
  }

  void checkCancelled() {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException();
    }
  }

  boolean isTooDeep(int frames) {
    if (frames > limits.maxDepth()) {
      note(Breach.DEPTH);
    }
    return breach != null;
  }

  private void note(Breach kind) {
    if (breach == null) {
      breach = kind;
      breachedAt = spent;
      suspectDepth = Integer.MAX_VALUE;
    }
  }

  /** Ends an advance, with an error if it passed a limit. */
  void finish() {
    if (breach != null) {
      throw failure();
    }
  }

  private Problem failure() {
    String name = suspect == null ? "the model" : suspect.describe();
    String detail =
        breach == Breach.STEPS
            ? name
                + " seems to loop for ever: a particle took more than "
                + Words.groupedCount(limits.maxSteps(), "step")
                + " without pausing. If the model needs more, raise --max-steps"
            : name
                + " seems to recurse for ever: more than "
                + Words.groupedCount(limits.maxDepth(), "call")
                + (limits.maxDepth() == 1 ? " is" : " are")
                + " waiting for a result. If the model needs more, raise --max-depth";
    return new LimitReached(suspect == null ? null : suspect.position(), detail);
  }

  Problem outOfMemory(@Nullable Position position) {
    return new OutOfMemory(
        position == null && suspect != null ? suspect.position() : position,
        "the model ran out of memory");
  }
}
