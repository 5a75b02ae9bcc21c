package org.lockstep.language.analysis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;

/** Makes pause plans. */
public final class PausePlans {
  private PausePlans() {}

  /** Unaligned SMC: every weight pauses, wherever it is called from. */
  public static PausePlan everyWeight(Program program) {
    Set<Integer> weights = new HashSet<>();
    Map<PausePlan.Edge, Integer> calls = new HashMap<>();
    for (Term term : program.body().descendants()) {
      if (term instanceof Term.Weight) {
        weights.add(term.label());
      } else if (term instanceof Term.Call) {
        calls.put(new PausePlan.Edge(term.label(), PausePlan.ANY_FUNCTION), 0);
      }
    }
    return new PausePlan(List.of(new PausePlan.Context(weights, calls)));
  }

  /** One context for each instance from which aligned code can reach a weight, or else a sample. */
  static PausePlan aligned(FunctionInstance root, Marking marking, boolean atDraws) {
    Map<FunctionInstance, Set<Integer>> pauses = new LinkedHashMap<>();
    (atDraws ? marking.samples : marking.weights)
        .forEach(
            (label, seen) ->
                seen.aligned.forEach(
                    instance ->
                        pauses.computeIfAbsent(instance, key -> new HashSet<>()).add(label)));
    Map<FunctionInstance, List<FunctionInstance>> callers = new HashMap<>();
    marking.alignedCalls.forEach(
        (caller, calls) ->
            calls
                .values()
                .forEach(
                    callee ->
                        callers.computeIfAbsent(callee, key -> new ArrayList<>()).add(caller)));

    Map<FunctionInstance, Integer> numbers = new LinkedHashMap<>(Map.of(root, 0));
    Deque<FunctionInstance> rest = new ArrayDeque<>(pauses.keySet());
    while (!rest.isEmpty()) {
      FunctionInstance instance = rest.pop();
      if (numbers.putIfAbsent(instance, numbers.size()) == null) {
        rest.addAll(callers.getOrDefault(instance, List.of()));
      }
    }
    List<PausePlan.Context> contexts = new ArrayList<>();
    for (FunctionInstance instance : numbers.keySet()) {
      Map<PausePlan.Edge, Integer> calls = new HashMap<>();
      marking
          .alignedCalls
          .getOrDefault(instance, Map.of())
          .forEach(
              (edge, callee) -> {
                Integer number = numbers.get(callee);
                if (number != null) {
                  calls.put(edge, number);
                }
              });
      contexts.add(new PausePlan.Context(pauses.getOrDefault(instance, Set.of()), calls));
    }
    return new PausePlan(contexts, atDraws);
  }
}
