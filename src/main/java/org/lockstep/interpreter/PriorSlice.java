package org.lockstep.interpreter;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lockstep.core.Program;
import org.lockstep.core.Term;
import org.lockstep.core.Variable;

/** Cuts a program down to what one input's prior needs. */
final class PriorSlice {
  private PriorSlice() {}

  /** Returns a term whose value is the prior distribution. */
  static Term of(Program program, String name) {
    Term prior =
        program.inputs().stream()
            .filter(input -> input.name().equals(name) && input.hasPrior())
            .map(input -> input.children().get(0).children().get(0))
            .findFirst()
            .orElseThrow(() -> new IllegalArgumentException(name + " has no prior"));
    Set<Variable> needed = new HashSet<>();
    addReferences(prior, needed);
    Deque<Term.Statement> kept = new ArrayDeque<>();
    List<Term.Statement> statements = program.body().statements();
    for (int i = statements.size() - 1; i >= 0; i--) {
      if (statements.get(i) instanceof Term.Bind bind && needed.contains(bind.variable())) {
        kept.push(bind);
        addReferences(bind.value(), needed);
      } else if (statements.get(i) instanceof Term.Functions functions
          && functions.variables().stream().anyMatch(needed::contains)) {
        kept.push(functions);
        functions.lambdas().forEach(lambda -> addReferences(lambda, needed));
      }
    }
    return new Term.Block(program.body().tag(), List.copyOf(kept), prior);
  }

  private static void addReferences(Term root, Set<Variable> variables) {
    Deque<Term> rest = new ArrayDeque<>(List.of(root));
    while (!rest.isEmpty()) {
      Term term = rest.pop();
      if (term instanceof Term.Reference reference) {
        variables.add(reference.variable());
      }
      rest.addAll(term.children());
    }
  }
}
