package org.lockstep.inference.prior;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.support.Problem;

/** One input's prior. */
final class InputPrior {
  final Term.Input input;
  private final ProgramSlice slice;
  private final Limits limits;

  /** The distribution, if it depends on no inferred input. */
  private final @Nullable Distribution fixed;

  InputPrior(
      Program program,
      Term.Input input,
      Map<String, Value> given,
      Set<String> known,
      Limits limits) {
    this.input = input;
    this.limits = limits;
    slice =
        new ProgramSlice(
            program,
            ((Term.Sample) Objects.requireNonNull(input.fallback())).distribution(),
            known);
    fixed = given.keySet().containsAll(slice.inputs()) ? compute(given) : null;
  }

  /** The distribution, given values for the earlier inputs. */
  Distribution given(Map<String, Value> inputs) {
    return fixed != null ? fixed : compute(inputs);
  }

  private Distribution compute(Map<String, Value> inputs) {
    Value prior =
        slice
            .value(inputs, limits)
            .orElseThrow(
                () ->
                    Problem.input(
                        input.position(),
                        "the prior of '"
                            + input.name()
                            + "' depends on a sample or a weight, but it may only depend on earlier inputs; make that sample an input with a prior"));
    return located(() -> Distribution.from(prior));
  }

  double logDensity(Distribution prior, Value value) {
    return located(() -> prior.logpdf(value));
  }

  <T> T located(Supplier<T> action) {
    try {
      return action.get();
    } catch (ValueException e) {
      throw Problem.run(input.position(), String.valueOf(e.getMessage()));
    }
  }
}
