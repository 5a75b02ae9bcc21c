package org.lockstep.runtime.bytecode;

import java.util.Arrays;
import java.util.List;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Unboxed;
import org.lockstep.runtime.ir.Operand;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;

/** A routine's registers as the locals of a generated method. The machine is its first argument. */
final class Registers {
  final int self;
  final int context;
  final int depth;
  private final ClassGenerator owner;
  private final MethodWriter out;
  private final int[] locals;

  /** For a register that is a pair, the local of its double. */
  private final int[] doubles;

  Registers(ClassGenerator owner, MethodWriter out) {
    this.owner = owner;
    this.out = out;
    self = out.newLocal(MethodWriter.CLOSURE);
    context = out.newLocal(MethodWriter.CONTEXT);
    depth = out.newLocal(Type.INT_TYPE);
    locals = Arrays.stream(owner.layout.kinds).mapToInt(kind -> out.newLocal(kind.type)).toArray();
    doubles =
        Arrays.stream(owner.layout.kinds)
            .mapToInt(kind -> kind == Representation.PAIR ? out.newLocal(Type.DOUBLE_TYPE) : -1)
            .toArray();
  }

  void machine() {
    out.loadArg(0);
  }

  /** Pushes a register as a frame holds it. */
  void load(int register) {
    Representation kind = owner.layout.kinds[register];
    load(new Operand.Register(register), kind == Representation.PAIR ? Representation.BOXED : kind);
  }

  /** Stores a value as a frame holds it. */
  void store(int register) {
    if (doubles[register] >= 0) {
      out.push(0.0);
      out.storeLocal(doubles[register]);
    }
    out.storeLocal(locals[register]);
  }

  void storePair(int register) {
    out.storeLocal(doubles[register]);
    out.storeLocal(locals[register]);
  }

  void loadPair(Operand operand) {
    Representation kind = owner.layout.kind(operand);
    if (kind == Representation.NUMBER) {
      out.unboxedNumber();
      load(operand, Representation.NUMBER);
    } else if (kind == Representation.PAIR && operand instanceof Operand.Register register) {
      out.loadLocal(locals[register.index()]);
      out.loadLocal(doubles[register.index()]);
    } else {
      load(operand, Representation.BOXED);
      out.push(0.0);
    }
  }

  void jumpUnlessNumber(Operand operand, Label otherwise) {
    loadPair(operand);
    out.pop2();
    out.instanceOf(Type.getType(Value.Num.class));
    out.ifZCmp(MethodWriter.EQ, otherwise);
  }

  void load(Operand operand, Representation wanted) {
    Representation kind = owner.layout.kind(operand);
    if (kind == Representation.PAIR) {
      loadPair(operand);
      kind = wanted == Representation.NUMBER ? Representation.NUMBER : Representation.BOXED;
      out.invoke(Unboxed.class, kind == Representation.NUMBER ? "number" : "boxed");
    } else if (operand instanceof Operand.Register register) {
      out.loadLocal(locals[register.index()]);
    } else if (operand instanceof Operand.Literal literal) {
      if (wanted == Representation.NUMBER && literal.value() instanceof Value.Num number) {
        out.push(number.value());
        return;
      }
      owner.constant(out, literal.value(), Value.class);
      kind = Representation.BOXED;
    } else {
      out.loadLocal(self);
      if (operand instanceof Operand.Captured captured) {
        out.getField(MethodWriter.CLOSURE, "captured", MethodWriter.VALUES);
        out.push(captured.index());
        out.arrayLoad(MethodWriter.VALUE);
      }
    }
    out.convert(kind, wanted);
  }

  void loadAll(List<Operand> operands, Representation wanted) {
    operands.forEach(operand -> load(operand, wanted));
  }

  void loadArray(List<Operand> operands) {
    out.array(operands.size(), i -> load(operands.get(i), Representation.BOXED));
  }
}
