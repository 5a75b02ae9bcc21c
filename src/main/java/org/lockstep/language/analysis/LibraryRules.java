package org.lockstep.language.analysis;

import static org.lockstep.language.analysis.AbstractValue.Structure.AS_NUMBER;
import static org.lockstep.language.analysis.AbstractValue.Structure.DIMENSION;
import static org.lockstep.language.analysis.AbstractValue.Structure.ITEMS;
import static org.lockstep.language.analysis.AbstractValue.Structure.PARAMETERS;

import java.util.List;
import org.lockstep.language.distribution.Family;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.Value;
import org.lockstep.support.Position;

/**
 * The constraints of builtins and distributions. Chance that decides only what a list holds goes to
 * the cell of its items, so that its length stays fixed.
 */
final class LibraryRules {
  private final Flow flow;
  private final Worklist agenda;

  LibraryRules(Flow flow) {
    this.flow = flow;
    this.agenda = flow.agenda;
  }

  void primitive(Term.Primitive term, List<FlowSet> arguments, FlowSet result) {
    FlowSet first = arguments.get(0);
    List<FlowSet> others = arguments.subList(1, arguments.size());
    switch (term.builtin()) {
      case INDEX -> {
        choose(arguments, result);
        agenda.project(
            first, name -> name.equals(ITEMS) || AbstractValue.Structure.isField(name), result);
      }
      case ITEM -> {
        choose(arguments, result);
        agenda.project(first, ITEMS, result);
      }
      case LENGTH, COMMON_LENGTH ->
          arguments.forEach(list -> flow.depend(SoundnessRule.PROJECTION, list, result));
      // Random numbers are no less random in another order, and fixed ones have a fixed order.
      case COLLECT, REVERSE, SORT, PRINT -> agenda.flow(first, result);
      case PUSH -> {
        agenda.flow(first, result);
        agenda.flow(arguments.get(1), newList(result));
      }
      case APPEND, WITH_DEFAULTS -> arguments.forEach(list -> agenda.flow(list, result));
      case SLICE, SLICE_FROM -> {
        agenda.flow(first, result);
        dependOnAll(others, result);
      }
      case REMOVE_AT, SORT_BY_KEYS -> rearrange(first, arguments.get(1), result);
      case REPLACE_AT -> agenda.flow(arguments.get(2), rearrange(first, arguments.get(1), result));
      case LOOKUP -> lookup(term.arguments().get(1), arguments, result);
      case TRANSPOSE -> {
        FlowSet rows = part(first, ITEMS);
        flow.depend(SoundnessRule.PROJECTION, first, result);
        flow.depend(SoundnessRule.PROJECTION, rows, result);
        agenda.project(rows, ITEMS, newList(newList(result)));
      }
      case MAT_MUL, SOLVE, MAT_EXP, CHOLESKY, INVERT -> matrix(arguments, result);
      case ERROR -> {}
      default -> dependOnAll(arguments, result);
    }
  }

  /** What is taken from the first cell, at the place that the second gives. */
  private void choose(List<FlowSet> containerAndPlace, FlowSet result) {
    containerAndPlace.forEach(cell -> flow.depend(SoundnessRule.PROJECTION, cell, result));
    flow.depend(SoundnessRule.PROJECTION, part(containerAndPlace.get(1), AS_NUMBER), result);
  }

  /** Returns the cell of the new list's items. */
  private FlowSet rearrange(FlowSet list, FlowSet how, FlowSet result) {
    flow.depend(SoundnessRule.PROJECTION, list, result);
    FlowSet items = newList(result);
    agenda.project(list, ITEMS, items);
    dependOnAll(List.of(how), items);
    return items;
  }

  /** Random values in the other columns do not decide which row is found. */
  private void lookup(Term column, List<FlowSet> arguments, FlowSet result) {
    FlowSet rows = part(arguments.get(0), ITEMS);
    agenda.flow(rows, result);
    flow.depend(SoundnessRule.PROJECTION, arguments.get(0), result);
    FlowSet keys =
        column instanceof Term.Constant constant && constant.value() instanceof Value.Str name
            ? part(rows, name.value())
            : rows;
    dependOnAll(List.of(keys, arguments.get(1), arguments.get(2)), result);
  }

  /** The result has as many rows as the first argument, and as many columns as any second one. */
  private void matrix(List<FlowSet> arguments, FlowSet result) {
    flow.depend(SoundnessRule.PROJECTION, arguments.get(0), result);
    FlowSet rows = newList(result);
    if (arguments.size() > 1) {
      flow.depend(SoundnessRule.PROJECTION, arguments.get(1), rows);
      flow.depend(SoundnessRule.PROJECTION, part(arguments.get(1), ITEMS), rows);
    }
    FlowSet numbers = new FlowSet();
    dependOnAll(arguments, numbers);
    newStructure(rows, numbers, ITEMS, AS_NUMBER);
  }

  void distribution(Family family, List<FlowSet> parameters, FlowSet result) {
    if (flow.drawsLists && family.dimension().isPresent()) {
      FlowSet random = new FlowSet();
      dependOnAll(parameters, random);
      FlowSet dimension = new FlowSet();
      flow.depend(
          SoundnessRule.PROJECTION, parameters.get(family.dimension().getAsInt()), dimension);
      newStructure(result, random, PARAMETERS).parts.put(DIMENSION, dimension);
    } else {
      result.drawsScalars = flow.drawsLists;
      dependOnAll(parameters, result);
    }
  }

  void sample(Position at, FlowSet distribution, FlowSet result) {
    if (flow.drawsLists) {
      FlowSet dimension = part(distribution, DIMENSION);
      FlowSet draw = new FlowSet();
      newList(draw).stochastic = at;
      agenda.watch(
          List.of(distribution, dimension),
          false,
          () -> {
            if (distribution.drawsScalars
                || distribution.stochastic != null
                || dimension.stochastic != null) {
              agenda.taint(result, at);
            }
            if (!distribution.atoms.isEmpty()) {
              agenda.copy(draw, result);
            }
          });
    } else if (flow.traced == null) {
      result.stochastic = at;
    }
  }

  void dependOnAll(List<FlowSet> arguments, FlowSet result) {
    if (flow.rules.contains(SoundnessRule.PRIMITIVES)) {
      arguments.forEach(argument -> agenda.dependDeeply(argument, result));
    }
  }

  private FlowSet part(FlowSet holder, String name) {
    FlowSet part = new FlowSet();
    agenda.project(holder, name, part);
    return part;
  }

  /** Puts a new list in a cell that nothing has read yet, and returns the cell of its items. */
  static FlowSet newList(FlowSet holder) {
    FlowSet items = new FlowSet();
    newStructure(holder, items, ITEMS);
    return items;
  }

  private static AbstractValue.Structure newStructure(
      FlowSet holder, FlowSet content, String... names) {
    AbstractValue.Structure structure = new AbstractValue.Structure();
    for (String name : names) {
      structure.parts.put(name, content);
    }
    holder.atoms.add(structure);
    return structure;
  }
}
