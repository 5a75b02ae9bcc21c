package org.lockstep.support;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The heap was too small. With fewer particles the model may be fine. */
public class OutOfMemory extends Problem {
  public OutOfMemory(@Nullable Position position, String what) {
    super(Kind.RUN, position, advice(what));
  }

  private OutOfMemory(Problem original, String detail, List<String> inputs, List<Caller> callers) {
    super(Kind.RUN, original.position(), detail, inputs, callers);
  }

  @Override
  Problem copy(String detail, List<String> inputs, List<Caller> callers) {
    return new OutOfMemory(this, detail, inputs, callers);
  }

  /** What to tell a user about an {@link OutOfMemoryError}. */
  public static String advice() {
    return advice("Lockstep ran out of memory");
  }

  /** What to tell a user whose search for a precision filled the heap, and has a result. */
  public static String cutShort() {
    return "it ran out of memory"
        + heap()
        + ". Raise the heap, as in JAVA_OPTS=-Xmx8g, and if the result is stored, delete its row of results.csv";
  }

  private static String advice(String what) {
    return what
        + heap()
        + ". Lower --particles (each needs less under --engine batched than under actors), look for a list or a recursion that grows without end, or raise the heap, as in JAVA_OPTS=-Xmx8g";
  }

  private static String heap() {
    return " (the heap holds " + (Runtime.getRuntime().maxMemory() >> 20) + " MB)";
  }
}
