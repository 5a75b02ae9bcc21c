package org.lockstep.runtime.interpreter;

import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.Value;

/**
 * A way to run a routine: the {@link Interpreter}, or a class made by {@link ClassGenerator}.
 *
 * <p>Calls use the JVM's stack only up to {@link Machine#STACK_BUDGET}. To pause, or to go deeper,
 * a routine returns null. Each caller then hands the machine a frame for its own remaining work and
 * returns null too. A tail call has no remaining work, so it leaves no frame.
 *
 * <p>A result is the reference of an {@link Unboxed} pair, whose double is {@link
 * Machine#returned}.
 */
public abstract class Code {
  protected Code() {}

  /**
   * Runs a call.
   *
   * @param context where it pauses, or null if nowhere
   * @param depth how much of the stack budget is in use
   * @param arguments as many as the routine takes; they are only read
   */
  public abstract @Nullable Value call(
      Machine machine, Closure self, @Nullable CallContext context, int depth, Value[] arguments);
}
