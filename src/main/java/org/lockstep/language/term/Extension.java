package org.lockstep.language.term;

import java.util.List;
import java.util.function.BiFunction;
import org.lockstep.language.value.Value;

/**
 * A library function that is written in Java outside the language, such as a numerical solver. It
 * draws nothing and returns only plain data or a distribution, and any thread may call it at any
 * time. It may call a function in its arguments with one number. A bad argument is refused with a
 * {@link org.lockstep.language.value.ValueException}.
 */
public interface Extension {
  /** What a program calls it. The name can be shadowed. */
  String name();

  int arity();

  Value apply(List<Value> arguments, Meter meter);

  /** Where long work is counted, and how finely it should be done. */
  interface Meter {
    /** Counts steps toward the limit. Throws if that is passed, or if the run was cancelled. */
    void spend(long steps);

    /**
     * What a solver divides the steps of its grid by. Below 1, a rough answer will do. An audit is
     * told the fineness of the calls that it checks.
     */
    default double fineness() {
      return 1;
    }

    /** Works on each item, perhaps on several threads, each with a meter of its own. */
    default <A, B> List<B> map(List<A> items, BiFunction<A, Meter, B> work) {
      return items.stream().map(item -> work.apply(item, this)).toList();
    }
  }

  /** One whose result is a log likelihood with a numerical error, which it can measure. */
  interface Approximate extends Extension {
    /** Checks some calls, made by draws from the posterior, against a finer approximation. */
    Audit audit(List<Call> calls, Meter meter);

    /** Refuses bad arguments as {@link #apply} would, without the work of solving. */
    default void check(List<Value> arguments, Meter meter) {}

    /** Whether it is known to have a narrow peak far from a broad one, which few particles miss. */
    default boolean hasSeveralModes() {
      return false;
    }

    /** Whether a formula gives the result for these arguments. */
    default boolean isExact(List<Value> arguments) {
      return false;
    }
  }

  /** A call that a particle made. */
  record Call(Approximate function, List<Value> arguments, Value result) {}

  /**
   * What a check found.
   *
   * @param error how far off one call's result is, on average over the posterior; not negative
   * @param correction what the finer approximation adds on average. It takes its size off the
   *     error.
   * @param isRefinable whether a higher {@link Meter#fineness} could lower what is left of it
   * @param warnings for users, about faults that the error does not measure
   */
  record Audit(double error, double correction, boolean isRefinable, List<String> warnings) {
    public Audit(double error, List<String> warnings) {
      this(error, 0, false, warnings);
    }
  }
}
