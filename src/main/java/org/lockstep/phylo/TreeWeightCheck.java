package org.lockstep.phylo;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;

/**
 * Finds slips in how a model weighs its tree. Every bundled way of doing so adds the library's
 * {@code logLabelling} once, so that name marks them.
 */
public final class TreeWeightCheck {
  private static final String MARK = "logLabelling";

  private final Map<Variable, Term> definitions = new LinkedHashMap<>();
  private final List<Term> statements = new ArrayList<>();

  /** The top-level names whose values may include the mark. */
  private final Set<Variable> carriers = new HashSet<>();

  private TreeWeightCheck(Program program) {
    for (Term.Statement statement : program.body().statements()) {
      if (statement instanceof Term.Evaluate step) {
        statements.add(step.term());
      } else if (statement instanceof Term.Bind bind) {
        statements.add(bind.value());
      }
      statement.forEachDefinition(definitions::put);
    }
    statements.add(program.body().result());
    // Adjacent functions can name one that comes later.
    for (int known = -1; known < carriers.size(); ) {
      known = carriers.size();
      definitions.entrySet().stream()
          .filter(definition -> carriesMark(definition.getValue()))
          .forEachOrdered(definition -> carriers.add(definition.getKey()));
    }
  }

  /** A warning if two top-level statements each weigh the tree, whatever is drawn. */
  public static Optional<String> twice(Program program) {
    TreeWeightCheck model = new TreeWeightCheck(program);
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
    TreeWeightCheck model = new TreeWeightCheck(program);
    return model.statements.stream().anyMatch(model::leadsToWeighing)
        ? Optional.empty()
        : Optional.of(
            "%s does not add %s to its log likelihood, as the bundled models do. Unless it allows for the tips' labels in another way, its Bayes factors against them are wrong"
                .formatted(program.source(), MARK));
  }

  /** A mark inside a definition's own weight is spent there, and is no part of its value. */
  private boolean carriesMark(Term definition) {
    return hasMark(definition)
        && definition.descendants().stream().noneMatch(Term.Weight.class::isInstance);
  }

  private boolean hasMark(Term term) {
    return term.descendants().stream()
        .anyMatch(
            part ->
                part instanceof Term.Reference name
                    && (name.variable().name().equals(MARK) || carriers.contains(name.variable())));
  }

  /** It follows the functions that are named. Any other name has done its weighing already. */
  private boolean leadsToWeighing(Term statement) {
    Set<Variable> entered = new HashSet<>();
    Deque<Term> rest = new ArrayDeque<>(List.of(statement));
    while (!rest.isEmpty()) {
      for (Term term : rest.pop().descendants()) {
        if (term instanceof Term.Weight && hasMark(term)) {
          return true;
        } else if (term instanceof Term.Reference name
            && definitions.get(name.variable()) instanceof Term.Lambda function
            && entered.add(name.variable())) {
          rest.add(function);
        }
      }
    }
    return false;
  }
}
