package org.lockstep.runtime.interpreter;

import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.runtime.ir.FixSelf;
import org.lockstep.support.Words;

/** A function with copies of the outer variables that it uses. */
public final class Closure implements Value.Fun {
  public final Procedure procedure;

  /** Filled in just after construction, since functions may capture each other. */
  public final Value[] captured;

  public Closure(Procedure procedure, int captures) {
    this.procedure = procedure;
    this.captured = new Value[captures];
  }

  public static boolean runs(Value callee, Procedure procedure) {
    return callee instanceof Closure closure && closure.procedure == procedure;
  }

  /** Calls any value. The result is as that of {@link Code#call}. */
  public static @Nullable Value call(
      Machine machine,
      Value callee,
      @Nullable CallContext caller,
      int site,
      int depth,
      Value[] arguments) {
    Closure closure = callable(callee, arguments.length);
    CallContext context = CallContext.callee(caller, site, closure.procedure.label);
    return closure.procedure.code().call(machine, closure, context, depth, arguments);
  }

  /** Checks that a value can be called with so many arguments. */
  public static Closure callable(Value callee, int arguments) {
    if (callee instanceof Closure closure && closure.procedure.arity == arguments) {
      return closure;
    }
    return unusual(callee, arguments);
  }

  private static Closure unusual(Value callee, int arguments) {
    Value function = callee instanceof FixSelf standIn ? standIn.resolve() : callee;
    if (!(function instanceof Closure closure)) {
      throw Values.expected("a function", function);
    }
    int arity = closure.procedure.arity;
    if (arity != arguments) {
      String name = closure.procedure.routine.name();
      throw new ValueException(
          (name.isEmpty() ? "the function" : "'" + name + "'")
              + " takes "
              + Words.count(arity, "argument")
              + " but is given "
              + arguments);
    }
    return closure;
  }
}
