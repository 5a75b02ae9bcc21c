package org.lockstep.language.analysis;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lockstep.support.Position;

/** Solves constraints on cells, by running each again whenever a cell that it reads has grown. */
final class Worklist {
  static final class Constraint {
    private final Runnable action;
    private final boolean isCall;
    private boolean waiting;

    private Constraint(Runnable action, boolean isCall) {
      this.action = action;
      this.isCall = isCall;
    }
  }

  private final Deque<Constraint> flows = new ArrayDeque<>();
  private final Deque<Constraint> newCalls = new ArrayDeque<>();
  private final Deque<Constraint> calls = new ArrayDeque<>();

  /** Calls wait for the flows and go in program order, so most see their final arguments. */
  void solve() {
    while (!flows.isEmpty() || !newCalls.isEmpty() || !calls.isEmpty()) {
      while (flows.isEmpty() && !newCalls.isEmpty()) {
        calls.addFirst(newCalls.removeLast());
      }
      Constraint next = flows.isEmpty() ? calls.removeFirst() : flows.removeFirst();
      next.waiting = false;
      next.action.run();
    }
  }

  void watch(List<FlowSet> cells, boolean isCall, Runnable action) {
    Constraint constraint = new Constraint(action, isCall);
    cells.forEach(cell -> cell.readers.add(constraint));
    schedule(constraint);
  }

  private void schedule(Constraint constraint) {
    if (!constraint.waiting) {
      constraint.waiting = true;
      (constraint.isCall ? newCalls : flows).addLast(constraint);
    }
  }

  /** Adds what {@code from} holds now. */
  void copy(FlowSet from, FlowSet to) {
    boolean grows = to.atoms.addAll(from.atoms) || (from.drawsScalars && !to.drawsScalars);
    to.drawsScalars |= from.drawsScalars;
    if (grows) {
      to.readers.forEach(this::schedule);
    }
    taint(to, from.stochastic);
  }

  void taint(FlowSet cell, @Nullable Position sample) {
    if (sample != null && cell.stochastic == null) {
      cell.stochastic = sample;
      cell.readers.forEach(this::schedule);
    }
  }

  void flow(FlowSet from, FlowSet to) {
    watch(List.of(from), false, () -> copy(from, to));
  }

  /** Makes {@code to} stochastic whenever {@code from} is. */
  void depend(FlowSet from, FlowSet to) {
    watch(List.of(from), false, () -> taint(to, from.stochastic));
  }

  /** Makes {@code to} stochastic whenever {@code from} is, or anything inside it. */
  void dependDeeply(FlowSet from, FlowSet to) {
    watchDeeply(from, cell -> taint(to, cell.stochastic), new HashSet<>());
  }

  /** Lets every function in {@code from}, however deep, flow to {@code to}. */
  void gatherFunctions(FlowSet from, FlowSet to) {
    watchDeeply(
        from,
        cell -> {
          if (to.atoms.addAll(
              cell.atoms.stream().filter(AbstractValue.Closure.class::isInstance).toList())) {
            to.readers.forEach(this::schedule);
          }
        },
        new HashSet<>());
  }

  private void watchDeeply(FlowSet from, Consumer<FlowSet> action, Set<AbstractValue> seen) {
    watch(
        List.of(from),
        false,
        () -> {
          action.accept(from);
          for (AbstractValue atom : from.atoms) {
            if (atom instanceof AbstractValue.Structure structure && seen.add(atom)) {
              structure.parts.values().forEach(part -> watchDeeply(part, action, seen));
            }
          }
        });
  }

  /** Lets one part of every structure in {@code from} flow to {@code to}. */
  void project(FlowSet from, String name, FlowSet to) {
    project(from, name::equals, to);
  }

  void project(FlowSet from, Predicate<String> names, FlowSet to) {
    Set<AbstractValue> seen = new HashSet<>();
    watch(
        List.of(from),
        false,
        () -> {
          for (AbstractValue atom : from.atoms) {
            if (atom instanceof AbstractValue.Structure structure && seen.add(atom)) {
              structure.parts.forEach(
                  (name, part) -> {
                    if (names.test(name)) {
                      flow(part, to);
                    }
                  });
            }
          }
        });
  }
}
