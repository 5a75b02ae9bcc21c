package org.lockstep.runtime.interpreter;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.term.Extension;

/**
 * Where an execution waits for the value of a draw, or has ended, and what it did since the draw
 * before.
 *
 * @param distribution that of the draw; null if the execution has finished or died
 * @param site the label of the sample, or of the weight at which it died
 * @param openFixes how many fixes are not yet tied. Unless it is 0, the stop can be resumed only
 *     once.
 */
public record DrawPoint(
    Continuation continuation,
    @Nullable Distribution distribution,
    int site,
    boolean aligned,
    int openFixes,
    double logWeight,
    List<Extension.Call> approximations,
    List<PrintCall> printed) {
  /** Before the program's first step. */
  public static DrawPoint before(Continuation start) {
    return new DrawPoint(start, null, Machine.END, false, 0, 0, List.of(), List.of());
  }
}
