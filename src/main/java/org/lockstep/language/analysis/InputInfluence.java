package org.lockstep.language.analysis;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.support.DeepStack;
import org.lockstep.support.Position;

/** Finds where a program works on an input's value, or on one that is computed from it. */
public final class InputInfluence {
  private InputInfluence() {}

  /** The value is followed as randomness is, but not through draws or the choice of a branch. */
  public static Set<Position> of(Program program, Set<String> givenInputs, String input) {
    return DeepStack.call(
        () -> {
          Flow flow =
              new Flow(
                  program.body(),
                  givenInputs,
                  true,
                  EnumSet.of(SoundnessRule.PRIMITIVES, SoundnessRule.PROJECTION),
                  input);
          Set<Position> reached = new HashSet<>();
          Map<Integer, Term> terms = new HashMap<>();
          program.body().descendants().forEach(term -> terms.put(term.label(), term));
          for (FunctionInstance instance : flow.instances()) {
            instance.cells.keySet().stream()
                .map(terms::get)
                .filter(term -> canFail(term, instance))
                .forEach(term -> reached.add(term.position()));
          }
          return reached;
        });
  }

  /** Whether the input reaches what this term checks. */
  private static boolean canFail(Term term, FunctionInstance instance) {
    if (term instanceof Term.Primitive primitive && primitive.builtin().isNamed()) {
      return FixedResults.holdsChance(List.of(instance.cell(term)));
    }
    boolean first =
        term instanceof Term.Weight || term instanceof Term.Sample || term instanceof Term.Call;
    return instance.cell(first ? term.children().get(0) : term).stochastic != null;
  }
}
