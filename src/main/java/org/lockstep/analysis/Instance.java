package org.lockstep.analysis;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lockstep.core.Term;
import org.lockstep.core.Variable;

/** A function's body analysed in one context. Under 0-CFA each function has one. */
final class Instance {
  /**
   * A call or {@code fix} in this body, with the instance that it enters for each lambda's label.
   */
  static final class Link {
    final Map<Integer, Instance> callees = new LinkedHashMap<>();
    final Map<Integer, Set<Instance>> tried = new HashMap<>();
    final Cell callee;

    Link(Cell callee) {
      this.callee = callee;
    }
  }

  /** The lambda, or the program's top-level block. */
  final Term owner;

  /** The instance whose call first needed this one. */
  final @Nullable Instance creator;

  final Cell result = new Cell();
  final Map<Integer, Cell> cells = new HashMap<>();
  final Map<Integer, Link> links = new HashMap<>();
  final Map<Variable, Cell> variables = new HashMap<>();
  private final Map<Variable, Cell> captured = new LinkedHashMap<>();
  private final Set<Instance> homes = new LinkedHashSet<>();

  Instance(Term owner, @Nullable Instance creator) {
    this.owner = owner;
    this.creator = creator;
  }

  Term body() {
    return owner instanceof Term.Lambda lambda ? lambda.body() : owner;
  }

  Cell cell(Term term) {
    return Objects.requireNonNull(cells.get(term.label()));
  }

  Cell lookUp(Variable variable, Agenda agenda) {
    Cell known = variables.get(variable);
    if (known != null) {
      return known;
    }
    Cell cell = new Cell();
    variables.put(variable, cell);
    captured.put(variable, cell);
    homes.forEach(home -> capture(home, variable, cell, agenda));
    return cell;
  }

  /** Lets this instance run closures that were made in {@code home}. */
  void addHome(Instance home, Agenda agenda) {
    if (homes.add(home)) {
      captured.forEach((variable, cell) -> capture(home, variable, cell, agenda));
    }
  }

  /** Waits until {@code home} has been walked in full, so that its own variables are all bound. */
  private static void capture(Instance home, Variable variable, Cell cell, Agenda agenda) {
    agenda.watch(List.of(), false, () -> agenda.flow(home.lookUp(variable, agenda), cell));
  }
}
