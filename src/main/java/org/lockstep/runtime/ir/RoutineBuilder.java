package org.lockstep.runtime.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.support.Position;

/** A routine under construction, with the variables that it can see. */
final class RoutineBuilder {
  private final List<Instruction> code = new ArrayList<>();
  private final Map<Variable, Operand> variables = new HashMap<>();
  private final List<Variable> captures = new ArrayList<>();
  private int registers;
  private boolean mayLoop;

  int newRegister() {
    return registers++;
  }

  void bind(Variable variable, Operand operand) {
    variables.put(variable, operand);
  }

  /** Finds a variable. One that is not bound here is captured from the enclosing function. */
  Operand lookUp(Variable variable) {
    return variables.computeIfAbsent(
        variable,
        outer -> {
          captures.add(outer);
          return new Operand.Captured(captures.size() - 1);
        });
  }

  List<Variable> captures() {
    return captures;
  }

  void emit(Instruction instruction) {
    code.add(instruction);
  }

  Operand compute(Operation operation, List<Operand> operands, Position position) {
    int target = newRegister();
    emit(new Instruction.Compute(target, operation, operands, position));
    return new Operand.Register(target);
  }

  /** Keeps a place for a jump whose destination is not known yet. */
  int reserve() {
    emit(new Instruction.Jump(-1));
    return code.size() - 1;
  }

  void fill(int place, Instruction jump) {
    code.set(place, jump);
  }

  /** The place of the next instruction. */
  int here() {
    return code.size();
  }

  void markMayLoop() {
    mayLoop = true;
  }

  Routine build(Term term, String name, int arity) {
    return new Routine(
        term.label(), name, term.position(), arity, registers, List.copyOf(code), mayLoop);
  }
}
