package org.lockstep.runtime.interpreter;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.analysis.InputInfluence;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.ir.Instruction;
import org.lockstep.runtime.ir.Operation;
import org.lockstep.runtime.ir.Routine;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;

/**
 * Works out what led to an error in one program: the calls, and the inputs that may be at fault.
 */
public final class ErrorDiagnosis {
  /** An instruction that failed, or a call that was waiting for it. */
  record Frame(Closure closure, int place) {
    Routine routine() {
      return closure.procedure.routine;
    }

    Instruction instruction() {
      return routine().code().get(place);
    }
  }

  private record Question(Set<String> given, String input) {}

  private final Program program;
  private final List<Routine> routines;

  /** Particle MCMC can meet an overflow at every step. */
  private final Map<Question, Set<Position>> influences = new ConcurrentHashMap<>();

  ErrorDiagnosis(Program program, List<Routine> routines) {
    this.program = program;
    this.routines = routines;
  }

  public List<Routine> routines() {
    return routines;
  }

  /** {@code stack} runs from the innermost frame to the top level. */
  Problem explain(Problem problem, @Nullable Value culprit, List<Frame> stack) {
    Position at = problem.position();
    if (at == null) {
      return problem;
    }
    return problem.causedBy(
        suspects(at, culprit, stack.get(stack.size() - 1).closure), callers(at, stack));
  }

  /** A recursion's calls are listed once. */
  private List<Problem.Caller> callers(Position at, List<Frame> stack) {
    // The error of a function that loops for ever is at its name, and what it calls is innocent.
    int first = -1;
    for (int i = 0; i < stack.size(); i++) {
      first = stack.get(i).routine().position().equals(at) && i < stack.size() - 1 ? i : first;
    }
    List<Position> inwards = new ArrayList<>();
    for (int i = stack.size() - 1; i > first; i--) {
      if (stack.get(i).instruction() instanceof Instruction.Call call) {
        inwards.add(call.position());
        if (i > 0) {
          addTailCalls(call.known(), stack.get(i - 1).routine(), inwards);
        }
      }
    }
    List<Problem.Caller> callers = new ArrayList<>();
    inwards.stream()
        .distinct()
        .filter(call -> !call.equals(at))
        .forEach(call -> callers.add(new Problem.Caller("called", call)));
    Collections.reverse(callers);
    Position outermost = inwards.isEmpty() ? at : inwards.get(0);
    for (Position by = program.importedAt().get(outermost.source());
        by != null;
        by = program.importedAt().get(by.source())) {
      callers.add(new Problem.Caller("imported", by));
    }
    return callers;
  }

  /** A pause forgets tail calls. One is certain if no other could have led on to {@code goal}. */
  private void addTailCalls(int from, Routine goal, List<Position> into) {
    Set<Integer> passed = new HashSet<>();
    int current = from;
    while (current != Instruction.Call.UNKNOWN
        && routines.get(current).label() != goal.label()
        && passed.add(current)) {
      int here = current;
      List<Instruction.Call> ways =
          tailCalls(here)
              .filter(call -> call.known() != here && mayReach(call.known(), goal))
              .toList();
      if (ways.size() != 1) {
        return;
      }
      into.add(ways.get(0).position());
      current = ways.get(0).known();
    }
  }

  private boolean mayReach(int from, Routine goal) {
    List<Integer> reached = new ArrayList<>(List.of(from));
    Set<Integer> seen = new HashSet<>(reached);
    for (int i = 0; i < reached.size(); i++) {
      int next = reached.get(i);
      if (next == Instruction.Call.UNKNOWN || routines.get(next).label() == goal.label()) {
        return true;
      }
      tailCalls(next).map(Instruction.Call::known).filter(seen::add).forEach(reached::add);
    }
    return false;
  }

  private Stream<Instruction.Call> tailCalls(int routine) {
    return routines.get(routine).code().stream()
        .filter(Instruction.Call.class::isInstance)
        .map(Instruction.Call.class::cast)
        .filter(Instruction.Call::tail);
  }

  /** The given inputs that reach the place. If the refused value is among theirs, only those. */
  private List<String> suspects(Position at, @Nullable Value culprit, Closure topLevel) {
    Map<String, Value> given = new LinkedHashMap<>();
    for (int i = 0; i < topLevel.captured.length; i++) {
      if (!topLevel.captured[i].equals(Operation.IsGiven.ABSENT)) {
        given.put(program.inputs().get(i).name(), topLevel.captured[i]);
      }
    }
    Set<String> names = Set.copyOf(given.keySet());
    List<String> reaching =
        given.keySet().stream()
            .filter(
                name ->
                    influences
                        .computeIfAbsent(
                            new Question(names, name),
                            question -> InputInfluence.of(program, names, name))
                        .contains(at))
            .toList();
    List<String> same =
        reaching.stream().filter(name -> Objects.equals(given.get(name), culprit)).toList();
    return same.isEmpty() ? reaching : same;
  }
}
