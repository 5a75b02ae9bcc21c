package org.lockstep.runtime.bytecode;

import org.jspecify.annotations.Nullable;
import org.lockstep.runtime.interpreter.CallContext;
import org.lockstep.runtime.interpreter.Closure;
import org.lockstep.runtime.interpreter.Code;
import org.lockstep.runtime.interpreter.Procedure;
import org.lockstep.runtime.ir.Instruction;
import org.lockstep.runtime.ir.Operand;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;

/** Generates calls: a jump, a direct static call, or a call through the callee's {@link Code}. */
final class CallGenerator {
  private final ClassGenerator owner;
  private final MethodWriter out;
  private final Registers registers;

  CallGenerator(ClassGenerator owner, MethodWriter out, Registers registers) {
    this.owner = owner;
    this.out = out;
    this.registers = registers;
  }

  /** Leaves the result on the stack. A tail call of the routine itself jumps to {@code start}. */
  void emit(Instruction.Call call, @Nullable Label start) {
    int likely = owner.layout.callee(call);
    RegisterLayout callee = owner.linker.layout(likely);
    if (callee == null) {
      indirect(call);
      return;
    }
    Label unexpected = new Label();
    Label done = new Label();
    boolean guarded = guard(call, likely, callee, unexpected);
    if (start != null && call.tail() && call.callee() instanceof Operand.Self) {
      loop(call, start);
    } else {
      direct(call, likely, callee);
      if (guarded) {
        out.goTo(done);
      }
    }
    if (guarded) {
      out.mark(unexpected);
      general(call);
      out.mark(done);
    }
  }

  /** Checks what was guessed about the callee and its arguments. Returns false if nothing was. */
  private boolean guard(
      Instruction.Call call, int likely, RegisterLayout callee, Label unexpected) {
    boolean guarded = call.known() != likely;
    if (guarded) {
      registers.load(call.callee(), Representation.BOXED);
      owner.constant(out, owner.linker.procedure(likely), Procedure.class);
      out.invoke(Closure.class, "runs");
      out.ifZCmp(MethodWriter.EQ, unexpected);
    }
    for (int i = 0; i < call.arguments().size(); i++) {
      Operand argument = call.arguments().get(i);
      if (callee.kinds[i] == Representation.NUMBER
          && owner.layout.kind(argument) != Representation.NUMBER) {
        registers.jumpUnlessNumber(argument, unexpected);
        guarded = true;
      }
    }
    return guarded;
  }

  /** Short, since the JIT compiler inlines only short methods. */
  private void general(Instruction.Call call) {
    registers.machine();
    registers.load(call.callee(), Representation.BOXED);
    out.loadLocal(registers.context);
    out.push(call.site());
    deeper();
    registers.loadArray(call.arguments());
    out.invoke(Closure.class, "call");
  }

  private void loop(Instruction.Call call, Label start) {
    arguments(call, owner.layout);
    for (int i = call.arguments().size() - 1; i >= 0; i--) {
      registers.store(i);
    }
    context(call, () -> out.push(owner.layout.routine.label()));
    out.storeLocal(registers.context);
    out.goTo(start);
  }

  private void direct(Instruction.Call call, int routine, RegisterLayout callee) {
    registers.machine();
    registers.load(call.callee(), Representation.BOXED);
    out.checkCast(MethodWriter.CLOSURE);
    context(call, () -> out.push(callee.routine.label()));
    deeper();
    arguments(call, callee);
    out.callStatic(Linker.codeClass(routine), "run", ClassGenerator.runDescriptor(callee));
  }

  /** {@link Closure#call} written out, so that the JIT compiler learns this call's own callees. */
  private void indirect(Instruction.Call call) {
    int closure = out.newLocal(MethodWriter.CLOSURE);
    Runnable procedure =
        () -> {
          out.loadLocal(closure);
          out.getField(MethodWriter.CLOSURE, "procedure", MethodWriter.PROCEDURE);
        };
    registers.load(call.callee(), Representation.BOXED);
    out.push(call.arguments().size());
    out.invoke(Closure.class, "callable");
    out.storeLocal(closure);
    procedure.run();
    out.invoke(Procedure.class, "code");
    registers.machine();
    out.loadLocal(closure);
    context(
        call,
        () -> {
          procedure.run();
          out.getField(MethodWriter.PROCEDURE, "label", Type.INT_TYPE);
        });
    deeper();
    registers.loadArray(call.arguments());
    out.invoke(Code.class, "call");
  }

  private void arguments(Instruction.Call call, RegisterLayout callee) {
    for (int i = 0; i < call.arguments().size(); i++) {
      registers.load(call.arguments().get(i), callee.kinds[i]);
    }
  }

  private void context(Instruction.Call call, Runnable calleeLabel) {
    if (call.site() == Instruction.Call.NEVER_PAUSES) {
      out.pushNull();
    } else {
      out.loadLocal(registers.context);
      out.push(call.site());
      calleeLabel.run();
      out.invoke(CallContext.class, "callee");
    }
  }

  private void deeper() {
    out.loadLocal(registers.depth);
    out.push(2 + owner.layout.routine.registers() / 8);
    out.math(MethodWriter.ADD, Type.INT_TYPE);
  }
}
