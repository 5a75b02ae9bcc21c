package org.lockstep.runtime.interpreter;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.language.value.Value;

/**
 * The start of a program that neither draws nor weighs, such as preparing the data. It is the same
 * for every particle, so a machine runs it once and the particles share what it built.
 */
final class Preamble {
  /** The label of the hidden weight of 0 that ends it. */
  static final int END = -2;

  private Preamble() {}

  /** Puts the hidden weight before the first statement that might draw or weigh. */
  static Term.Block mark(Term.Block body) {
    Set<Variable> effectful = new HashSet<>();
    int length = 0;
    for (Term.Statement statement : body.statements()) {
      if (statement instanceof Term.Functions group) {
        if (group.lambdas().stream().anyMatch(lambda -> hasEffects(lambda, effectful))) {
          effectful.addAll(group.variables());
        }
      } else if (statement instanceof Term.Bind bind && hasEffects(bind.value(), effectful)) {
        if (!(bind.value() instanceof Term.Lambda)) {
          break;
        }
        effectful.add(bind.variable());
      } else if (statement instanceof Term.Evaluate step && hasEffects(step.term(), effectful)) {
        break;
      }
      length++;
    }
    Term.Tag tag = new Term.Tag(END, body.position());
    List<Term.Statement> statements = new ArrayList<>(body.statements());
    statements.add(
        length, new Term.Evaluate(new Term.Weight(tag, new Term.Constant(tag, new Value.Num(0)))));
    return new Term.Block(body.tag(), statements, body.result());
  }

  /** Makes the top level pause at the hidden weight. */
  static PausePlan mark(PausePlan plan) {
    List<PausePlan.Context> contexts = new ArrayList<>(plan.contexts());
    Set<Integer> pauses = new HashSet<>(contexts.get(0).pauses());
    pauses.add(END);
    contexts.set(0, new PausePlan.Context(pauses, contexts.get(0).calls()));
    return new PausePlan(contexts, plan.atDraws());
  }

  private static boolean hasEffects(Term root, Set<Variable> effectful) {
    return root.descendants().stream()
        .anyMatch(
            term ->
                term instanceof Term.Sample
                    || term instanceof Term.Weight
                    || (term instanceof Term.Reference reference
                        && effectful.contains(reference.variable())));
  }
}
