package org.lockstep.runtime.interpreter;

import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.language.value.Work;

/**
 * A value that may be a number without a box. It is a pair of a reference and a double, in which
 * the reference {@link #NUMBER} means the double, and any other means itself. Programs never see
 * it.
 */
@SuppressWarnings("ReferenceEquality")
public final class Unboxed {
  /** It passes every test of being a number. */
  public static final Value NUMBER = new Value.Num(Double.NaN);

  private Unboxed() {}

  public static double number(Value reference, double number) {
    return reference == NUMBER ? number : Values.number(reference);
  }

  /** The language's {@code ==} between a pair and a number. */
  public static boolean equalsNumber(Value reference, double number, double other) {
    return reference instanceof Value.Num
        ? number(reference, number) == other
        : Values.equal(Work.FREE, reference, new Value.Num(other));
  }

  public static Value boxed(Value reference, double number) {
    return reference == NUMBER ? new Value.Num(number) : reference;
  }
}
