package org.lockstep.phylo;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.lockstep.core.Program;
import org.lockstep.core.Term;
import org.lockstep.core.Variable;

/**
 * Finds slips in how a model weighs its tree. Every bundled way of doing so adds the library's
 * {@code logLabelling} once, so that name marks them.
 */
public final class Weighings {
  private static final String MARK = "logLabelling";

  private final Map<Variable, Term> definitions = new HashMap<>();
  private final List<Term> statements = new ArrayList<>();

  private Weighings(Program program) {
    for (Term.Statement statement : program.body().statements()) {
      if (statement instanceof Term.Evaluate step) {
        statements.add(step.term());
      } else if (statement instanceof Term.Bind bind) {
        statements.add(bind.value());
      }
      statement.forEachDefinition(definitions::put);
    }
    statements.add(program.body().result());
  }

  /** A warning if two top-level statements each weigh the tree, whatever is drawn. */
  public static Optional<String> twice(Program program) {
    Weighings model = new Weighings(program);
    List<Term> found =
        model.statements.stream()
            .filter(term -> term instanceof Term.Call || term instanceof Term.Weight)
            .filter(model::leadsToWeighing)
            .toList();
    return found.size() < 2
        ? Optional.empty()
        : Optional.of(
            "%s: this weighs the tree a second time, after %s, so the tree counts twice. Keep only one of the two"
                .formatted(found.get(1).position(), found.get(0).position()));
  }

  /** A warning for a model that calls a pruning function, and is set against bundled models. */
  public static Optional<String> unlabelled(Program program) {
    Weighings model = new Weighings(program);
    return model.statements.stream().anyMatch(model::leadsToWeighing)
        ? Optional.empty()
        : Optional.of(
            "%s does not add %s to its log likelihood, as the bundled models do. Unless it allows for the tips' labels in another way, its Bayes factors against them are wrong"
                .formatted(program.source(), MARK));
  }

  private boolean leadsToWeighing(Term statement) {
    // A name that holds a value has done its weighing already, and a function does it anew.
    return reach(statement, Term.Lambda.class).stream()
        .filter(Term.Weight.class::isInstance)
        .anyMatch(this::addsMark);
  }

  /** A mark that is only reached by way of another weight is that weight's. */
  private boolean addsMark(Term weight) {
    List<Term> parts = reach(weight, Term.class);
    boolean alone = parts.stream().filter(Term.Weight.class::isInstance).count() == 1;
    return (alone ? parts : weight.descendants())
        .stream()
            .anyMatch(
                term -> term instanceof Term.Reference name && name.variable().name().equals(MARK));
  }

  /** A term's parts, with those of the top-level definitions of one kind that they name. */
  private List<Term> reach(Term start, Class<? extends Term> kind) {
    List<Term> reached = new ArrayList<>();
    Set<Variable> entered = new HashSet<>();
    Deque<Term> rest = new ArrayDeque<>(List.of(start));
    while (!rest.isEmpty()) {
      for (Term term : rest.pop().descendants()) {
        reached.add(term);
        if (term instanceof Term.Reference name && entered.add(name.variable())) {
          Optional.ofNullable(definitions.get(name.variable()))
              .filter(kind::isInstance)
              .ifPresent(rest::add);
        }
      }
    }
    return reached;
  }
}
