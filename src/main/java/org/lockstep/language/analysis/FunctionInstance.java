package org.lockstep.language.analysis;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;

/** A function's body analysed in one context. Under 0-CFA each function has one. */
final class FunctionInstance {
  /**
   * A call or {@code fix} in this body, with the instance that it enters for each lambda's label.
   */
  static final class Link {
    final Map<Integer, FunctionInstance> callees = new LinkedHashMap<>();
    final Map<Integer, Set<FunctionInstance>> tried = new HashMap<>();
    final FlowSet callee;

    Link(FlowSet callee) {
      this.callee = callee;
    }
  }

  /** The lambda, or the program's top-level block. */
  final Term owner;

  /** The instance whose call first needed this one. */
  final @Nullable FunctionInstance creator;

  final FlowSet result = new FlowSet();
  final Map<Integer, FlowSet> cells = new HashMap<>();
  final Map<Integer, Link> links = new HashMap<>();
  final Map<Variable, FlowSet> variables = new HashMap<>();
  private final Map<Variable, FlowSet> captured = new LinkedHashMap<>();
  private final Set<FunctionInstance> homes = new LinkedHashSet<>();

  FunctionInstance(Term owner, @Nullable FunctionInstance creator) {
    this.owner = owner;
    this.creator = creator;
  }

  Term body() {
    return owner instanceof Term.Lambda lambda ? lambda.body() : owner;
  }

  FlowSet cell(Term term) {
    return Objects.requireNonNull(cells.get(term.label()));
  }

  FlowSet lookUp(Variable variable, Worklist agenda) {
    FlowSet known = variables.get(variable);
    if (known != null) {
      return known;
    }
    FlowSet cell = new FlowSet();
    variables.put(variable, cell);
    captured.put(variable, cell);
    homes.forEach(home -> capture(home, variable, cell, agenda));
    return cell;
  }

  /** Lets this instance run closures that were made in {@code home}. */
  void addHome(FunctionInstance home, Worklist agenda) {
    if (homes.add(home)) {
      captured.forEach((variable, cell) -> capture(home, variable, cell, agenda));
    }
  }

  /** Waits until {@code home} has been walked in full, so that its own variables are all bound. */
  private static void capture(
      FunctionInstance home, Variable variable, FlowSet cell, Worklist agenda) {
    agenda.watch(List.of(), false, () -> agenda.flow(home.lookUp(variable, agenda), cell));
  }
}
