package org.lockstep.language.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lockstep.language.term.Builtin;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.language.value.Value;
import org.lockstep.support.Position;

/** Finds statements that run, but are unlikely to mean what they say. */
final class LikelyMistakes {
  static final String HOW_TO_SET =
      "Give the input a value when you run the model, or a prior in your own copy of that file";

  private final Map<Position, String> found = new LinkedHashMap<>();
  private final Map<Variable, Position> rebindings = new LinkedHashMap<>();

  /** The labels of statements that need no warning, or have one. */
  private final Set<Integer> settled = new HashSet<>();

  private final Map<Variable, Term> definitions = new HashMap<>();

  void arrow(Position at, String name, Term comparison) {
    found.put(
        at,
        "'"
            + name
            + " <- ...' binds nothing: it asks whether "
            + name
            + " is less than a negative value. Write "
            + name
            + " = ... to bind it");
    settled.add(comparison.label());
  }

  /** A binding of the name of an input that another file declares, and goes on using. */
  void missesInput(Position at, String name, Position declared) {
    found.put(
        at,
        "binding '%s' does not change the input of that name at %s, which the imported code still uses. %s"
            .formatted(name, declared, HOW_TO_SET));
  }

  /** Notes a variable that hides an earlier one. */
  void rebinds(Variable variable, Position at) {
    if (!variable.name().startsWith("_")) {
      rebindings.put(variable, at);
    }
  }

  /** A library's names are for others to read, and an imported model keeps its last statement. */
  void imported(Collection<Variable> exports, List<Term.Statement> statements) {
    exports.forEach(rebindings::remove);
    if (!statements.isEmpty()
        && statements.get(statements.size() - 1) instanceof Term.Evaluate last) {
      settled.add(last.term().label());
    }
  }

  /** The warnings, in the order of the text. */
  List<String> in(Term.Block program) {
    List<Term> statements = new ArrayList<>();
    for (Term term : program.descendants()) {
      if (term instanceof Term.Reference reference) {
        rebindings.remove(reference.variable());
      } else if (term instanceof Term.Block block) {
        block.statements().forEach(statement -> collect(statement, statements));
      }
    }
    rebindings.forEach(
        (variable, at) ->
            found.put(
                at,
                "nothing reads this new '"
                    + variable.name()
                    + "'. Binding a name again overwrites nothing: the earlier '"
                    + variable.name()
                    + "' stays as it is outside this block and in earlier functions. Use the value of the block, or fold for a running total"));
    statements.forEach(statement -> discarded(statement, mayAct(statement)));
    return found.entrySet().stream()
        .sorted(
            Map.Entry.comparingByKey(
                Comparator.comparing((Position at) -> at.source().name())
                    .thenComparingInt(Position::offset)))
        .map(warning -> warning.getKey() + ": " + warning.getValue())
        .toList();
  }

  private void collect(Term.Statement statement, List<Term> evaluated) {
    if (statement instanceof Term.Evaluate step) {
      evaluated.add(step.term());
    }
    statement.forEachDefinition(definitions::put);
  }

  /** In a statement that does something, a plain value is a filler, as in {@code else 0}. */
  private void discarded(Term term, boolean allowFillers) {
    if (settled.contains(term.label())) {
      return;
    } else if (term instanceof Term.If branch) {
      discarded(branch.then(), allowFillers);
      // The parser's own branch of && and || stands at the operator.
      discarded(
          branch.otherwise(),
          allowFillers || branch.otherwise().position().equals(term.position()));
    } else if (term instanceof Term.Block block) {
      discarded(block.result(), allowFillers);
    } else if (isWasted(term, allowFillers)) {
      found.putIfAbsent(
          term.position(), "this statement computes a value that nothing uses" + advice(term));
    }
  }

  private boolean isWasted(Term term, boolean allowFillers) {
    if (term instanceof Term.Constant || term instanceof Term.Reference) {
      return !allowFillers && hasValue(term, new HashSet<>());
    }
    return term instanceof Term.Lambda
        || term instanceof Term.Sample
        || (term instanceof Term.Primitive primitive && primitive.builtin().takesNumbers())
        || (!mayAct(term) && hasValue(term, new HashSet<>()));
  }

  /** False for a call that can only give {@code ()}. */
  private boolean hasValue(Term term, Set<Variable> entered) {
    if (term instanceof Term.If branch) {
      return hasValue(branch.then(), entered) || hasValue(branch.otherwise(), entered);
    } else if (term instanceof Term.Block block) {
      return hasValue(block.result(), entered);
    } else if (term instanceof Term.Call call
        && call.callee() instanceof Term.Reference callee
        && definitions.get(callee.variable()) instanceof Term.Lambda lambda) {
      return entered.add(callee.variable()) && hasValue(lambda.body(), entered);
    }
    return !(term instanceof Term.Constant constant && constant.value() == Value.Unit.UNIT);
  }

  private static String advice(Term term) {
    Builtin builtin = term instanceof Term.Primitive primitive ? primitive.builtin() : null;
    if (term instanceof Term.MakeDistribution || builtin == Builtin.LOGPDF) {
      return "; write x = sample(d) to draw from a distribution, or observe(d, x) to weigh data";
    } else if (builtin == Builtin.EQUAL) {
      return "; '==' compares, and '=' binds a name";
    }
    return "; bind it to a name, or pass it to weight. A line that starts with '-', '(' or '[' does not continue the one before";
  }

  /**
   * Whether running it may draw, weigh, print or stop the run, or holds a mistake that is known.
   */
  private boolean mayAct(Term statement) {
    Deque<Term> rest = new ArrayDeque<>(List.of(statement));
    Set<Variable> entered = new HashSet<>();
    while (!rest.isEmpty()) {
      Term term = rest.pop();
      if (acts(term)) {
        return true;
      }
      Term callee = term instanceof Term.Call call ? call.callee() : null;
      while (callee instanceof Term.Reference reference) {
        if (!definitions.containsKey(reference.variable())) {
          return true;
        }
        callee = entered.add(reference.variable()) ? definitions.get(reference.variable()) : null;
      }
      if (callee instanceof Term.Lambda lambda) {
        rest.add(lambda.body());
      } else if (callee != null) {
        return true;
      }
      if (!(term instanceof Term.Lambda)) {
        rest.addAll(term.children());
      }
    }
    return false;
  }

  private boolean acts(Term term) {
    return term instanceof Term.Weight
        || term instanceof Term.Sample
        || term instanceof Term.Fix
        || (term instanceof Term.Primitive primitive
            && (primitive.builtin() == Builtin.PRINT || primitive.builtin() == Builtin.ERROR))
        || settled.contains(term.label())
        || (term instanceof Term.Block block
            && block.statements().stream()
                .anyMatch(
                    step ->
                        step instanceof Term.Bind bind && rebindings.containsKey(bind.variable())));
  }
}
