package org.lockstep.interpreter;

import org.lockstep.interpreter.ir.StandIn;
import org.lockstep.value.Value;
import org.lockstep.value.ValueException;
import org.lockstep.value.Values;

/** A function with copies of the outer variables that it uses. */
public final class Closure implements Value.Fun {
  public final Procedure procedure;

  /** Filled in just after construction, since functions may capture each other. */
  public final Value[] captured;

  public Closure(Procedure procedure, int captures) {
    this.procedure = procedure;
    this.captured = new Value[captures];
  }

  /** Checks that a value can be called with so many arguments. */
  public static Closure callable(Value callee, int arguments) {
    if (callee instanceof Closure closure && closure.procedure.arity == arguments) {
      return closure;
    }
    return unusual(callee, arguments);
  }

  private static Closure unusual(Value callee, int arguments) {
    Value function = callee instanceof StandIn standIn ? standIn.resolve() : callee;
    if (!(function instanceof Closure closure)) {
      throw Values.expected("a function", function);
    }
    int arity = closure.procedure.arity;
    if (arity != arguments) {
      String name = closure.procedure.routine.name();
      throw new ValueException(
          (name.isEmpty() ? "the function" : "'" + name + "'")
              + " takes "
              + arity
              + (arity == 1 ? " argument" : " arguments")
              + " but is given "
              + arguments);
    }
    return closure;
  }
}
