package org.lockstep.runtime.bytecode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.runtime.interpreter.CallContext;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.runtime.interpreter.Procedure;
import org.lockstep.runtime.interpreter.Unboxed;
import org.lockstep.runtime.ir.Instruction;
import org.lockstep.runtime.ir.Operand;
import org.lockstep.runtime.ir.Routine;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;

/** Generates a routine's instructions into a method, from its start or from a suspension. */
final class BodyGenerator {
  private final ClassGenerator owner;
  private final MethodWriter out;
  private final Routine routine;
  private final Registers registers;
  private final Label[] places;
  private @Nullable Label start;

  BodyGenerator(ClassGenerator owner, MethodWriter out) {
    this.owner = owner;
    this.out = out;
    this.routine = owner.layout.routine;
    this.registers = new Registers(owner, out);
    this.places = Stream.generate(Label::new).limit(routine.code().size()).toArray(Label[]::new);
  }

  void fromStart() {
    int[] fixed = {registers.self, registers.context, registers.depth};
    for (int i = 0; i < fixed.length; i++) {
      out.loadArg(1 + i);
      out.storeLocal(fixed[i]);
    }
    for (int i = 0; i < routine.arity(); i++) {
      out.loadArg(1 + fixed.length + i);
      registers.store(i);
    }
    if (owner.layout.isBrief()) {
      registers.machine();
      out.invoke(Machine.class, "briefStep");
    } else {
      postponeIfTooDeep();
      start = out.mark();
      machineAndProcedure();
      out.loadLocal(registers.depth);
      out.invoke(Machine.class, "step");
    }
    from(0);
  }

  /**
   * Resumes after a place. {@code field} pushes the argument of that number given to {@code save}.
   */
  void after(int place, IntConsumer field) {
    field.accept(1);
    out.storeLocal(registers.self);
    field.accept(2);
    out.storeLocal(registers.context);
    out.push(0);
    out.storeLocal(registers.depth);
    int[] saved = owner.layout.saved(place);
    for (int i = 0; i < saved.length; i++) {
      field.accept(3 + i);
      registers.store(saved[i]);
    }
    for (int target : routine.code().get(place).targets()) {
      out.loadArg(1);
      registers.store(target);
    }
    from(place + 1);
  }

  private void postponeIfTooDeep() {
    Label shallow = new Label();
    out.loadLocal(registers.depth);
    out.push(Machine.STACK_BUDGET);
    out.ifICmp(MethodWriter.LE, shallow);
    machineSelfAndContext();
    out.array(routine.arity(), i -> registers.load(new Operand.Register(i), Representation.BOXED));
    out.invoke(Machine.class, "postpone");
    out.returnValue();
    out.mark(shallow);
  }

  /** Emits what can be reached from a place, then handlers that say which instruction threw. */
  private void from(int first) {
    BitSet reachable = new BitSet();
    reachable.set(first);
    List<Runnable> handlers = new ArrayList<>();
    Label blame = new Label();
    for (int next = first; next >= 0; next = reachable.nextSetBit(next + 1)) {
      int place = next;
      Instruction instruction = routine.code().get(place);
      // What follows a draw runs only in the frame that resumes it.
      if (!(instruction instanceof Instruction.Draw)) {
        routine.successors(place).forEach(reachable::set);
      }
      if (instruction instanceof Instruction.Located) {
        Label end = new Label();
        Label handler = new Label();
        out.visitTryCatchBlock(places[place], end, handler, "java/lang/Throwable");
        out.mark(places[place]);
        emit(place, instruction);
        out.mark(end);
        handlers.add(
            () -> {
              out.mark(handler);
              out.push(place);
              out.goTo(blame);
            });
      } else {
        out.mark(places[place]);
        emit(place, instruction);
      }
    }
    handlers.forEach(Runnable::run);
    out.mark(blame);
    int failed = out.newLocal(Type.INT_TYPE);
    out.storeLocal(failed);
    registers.machine();
    out.loadLocal(registers.self);
    out.loadLocal(failed);
    out.invoke(Machine.class, "blame");
    out.throwException();
    out.endMethod();
  }

  private void emit(int place, Instruction instruction) {
    if (instruction instanceof Instruction.Compute compute) {
      new OperationGenerator(owner, out, registers).emit(compute);
    } else if (instruction instanceof Instruction.Call call) {
      call(place, call);
    } else if (instruction instanceof Instruction.Weigh weigh) {
      weigh(place, weigh);
    } else if (instruction instanceof Instruction.Draw draw) {
      draw(place, draw);
    } else if (instruction instanceof Instruction.JumpUnless jump) {
      registers.load(jump.condition(), Representation.BOOLEAN);
      out.ifZCmp(MethodWriter.EQ, places[jump.destination()]);
    } else if (instruction instanceof Instruction.Jump jump) {
      out.goTo(places[jump.destination()]);
    } else if (instruction instanceof Instruction.Move move) {
      move(move);
    } else if (instruction instanceof Instruction.MakeClosures make) {
      closures(make);
    } else {
      result(((Instruction.Return) instruction).result());
    }
  }

  private void move(Instruction.Move move) {
    Representation kind = owner.layout.kinds[move.target()];
    if (kind == Representation.PAIR) {
      registers.loadPair(move.source());
      registers.storePair(move.target());
    } else {
      registers.load(move.source(), kind);
      registers.store(move.target());
    }
  }

  private void result(Operand result) {
    Representation kind = owner.layout.kind(result);
    if (result instanceof Operand.Register
        && (kind == Representation.NUMBER || kind == Representation.PAIR)) {
      registers.machine();
      registers.loadPair(result);
      out.invoke(Machine.class, "give");
    } else {
      registers.load(result, Representation.BOXED);
    }
    out.returnValue();
  }

  private void call(int place, Instruction.Call call) {
    new CallGenerator(owner, out, registers).emit(call, start);
    if (call.tail()) {
      out.returnValue();
      return;
    }
    Label returned = new Label();
    out.dup();
    out.ifNonNull(returned);
    suspend(place);
    out.mark(returned);
    if (!owner.layout.isReadAfter(place, call.target())) {
      out.pop();
    } else if (owner.layout.kinds[call.target()] == Representation.PAIR) {
      returnedNumber();
      registers.storePair(call.target());
    } else {
      // The test is made here, so that the JIT compiler drops it where no number has come.
      Label boxed = new Label();
      out.dup();
      out.unboxedNumber();
      out.ifCmp(MethodWriter.VALUE, MethodWriter.NE, boxed);
      returnedNumber();
      out.invoke(Unboxed.class, "boxed");
      out.mark(boxed);
      registers.store(call.target());
    }
  }

  private void returnedNumber() {
    registers.machine();
    out.invoke(Machine.class, "returned");
  }

  private void weigh(int place, Instruction.Weigh weigh) {
    registers.machine();
    registers.load(weigh.logWeight(), Representation.NUMBER);
    out.push(weigh.site());
    if (weigh.mayPause()) {
      isListed(weigh.site());
    } else {
      out.push(false);
    }
    out.invoke(Machine.class, "weigh");
    Label goOn = new Label();
    out.ifZCmp(MethodWriter.EQ, goOn);
    suspend(place);
    out.mark(goOn);
  }

  private void draw(int place, Instruction.Draw draw) {
    registers.machine();
    registers.load(draw.distribution(), Representation.BOXED);
    out.push(draw.site());
    isListed(draw.site());
    out.invoke(Machine.class, "offer");
    suspend(place);
  }

  private void isListed(int site) {
    out.loadLocal(registers.context);
    out.push(site);
    out.invoke(CallContext.class, "pauses");
  }

  private void suspend(int place) {
    machineSelfAndContext();
    Arrays.stream(owner.layout.saved(place)).forEach(registers::load);
    out.callStatic(
        Linker.frameClass(owner.routine, place),
        "save",
        ClassGenerator.saveDescriptor(owner.layout, place));
    out.returnValue();
  }

  private void closures(Instruction.MakeClosures make) {
    for (int i = 0; i < make.targets().size(); i++) {
      out.newInstance(MethodWriter.CLOSURE);
      out.dup();
      owner.constant(out, owner.linker.procedure(make.routines().get(i)), Procedure.class);
      out.push(make.captures().get(i).size());
      out.construct(MethodWriter.CLOSURE.getInternalName(), MethodWriter.PROCEDURE, Type.INT_TYPE);
      registers.store(make.targets().get(i));
    }
    for (int i = 0; i < make.targets().size(); i++) {
      List<Operand> captures = make.captures().get(i);
      registers.load(make.targets().get(i));
      out.getField(MethodWriter.CLOSURE, "captured", MethodWriter.VALUES);
      out.fill(captures.size(), j -> registers.load(captures.get(j), Representation.BOXED));
      out.pop();
    }
  }

  private void machineAndProcedure() {
    registers.machine();
    owner.constant(out, owner.linker.procedure(owner.routine), Procedure.class);
  }

  private void machineSelfAndContext() {
    registers.machine();
    out.loadLocal(registers.self);
    out.loadLocal(registers.context);
  }
}
