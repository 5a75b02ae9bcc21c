package org.lockstep.runtime.bytecode;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.term.Builtin;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.runtime.interpreter.Unboxed;
import org.lockstep.runtime.ir.Instruction;
import org.lockstep.runtime.ir.Operand;
import org.lockstep.runtime.ir.Operation;
import org.objectweb.asm.Type;

/**
 * Generates {@link Operation}s. Each calls the very function that the interpreter calls, held as a
 * constant so that the JIT compiler inlines it and removes the boxes and distribution objects.
 */
final class OperationGenerator {
  private static final Map<Builtin, Integer> OPCODES =
      Map.of(
          Builtin.ADD,
          MethodWriter.ADD,
          Builtin.SUBTRACT,
          MethodWriter.SUB,
          Builtin.MULTIPLY,
          MethodWriter.MUL,
          Builtin.DIVIDE,
          MethodWriter.DIV);

  private final ClassGenerator owner;
  private final MethodWriter out;
  private final Registers registers;

  OperationGenerator(ClassGenerator owner, MethodWriter out, Registers registers) {
    this.owner = owner;
    this.out = out;
    this.registers = registers;
  }

  void emit(Instruction.Compute compute) {
    out.convert(
        push(compute.operation(), compute.operands()), owner.layout.kinds[compute.target()]);
    registers.store(compute.target());
  }

  private Representation push(Operation operation, List<Operand> operands) {
    Class<?> made =
        operation instanceof Operation.MakeDistribution make ? make.family().type() : null;
    Class<?> sampled =
        operation instanceof Operation.Sample
            ? owner.layout.distributions.get(operands.get(0))
            : null;
    if (operation instanceof Operation.Primitive primitive) {
      return primitive(primitive.builtin(), operands);
    } else if (made != null) {
      out.newInstance(Type.getType(made));
      out.dup();
      registers.loadAll(operands, Representation.NUMBER);
      out.construct(
          Type.getInternalName(made),
          Collections.nCopies(operands.size(), Type.DOUBLE_TYPE).toArray(new Type[0]));
    } else if (sampled != null) {
      boolean numeric = Distribution.OfNumbers.class.isAssignableFrom(sampled);
      registers.loadAll(operands, Representation.BOXED);
      out.checkCast(Type.getType(sampled));
      registers.machine();
      out.invoke(Machine.class, "random");
      out.invoke(sampled, numeric ? "draw" : "sample");
      return numeric ? Representation.NUMBER : Representation.BOXED;
    } else if (operation instanceof Operation.Field field) {
      registers.loadAll(operands, Representation.BOXED);
      owner.fields.read(out, field.name());
    } else {
      owner.constant(out, operation, Operation.class);
      registers.machine();
      registers.loadArray(operands);
      out.invoke(Operation.class, "apply");
    }
    return Representation.BOXED;
  }

  private Representation primitive(Builtin builtin, List<Operand> operands) {
    Integer opcode = OPCODES.get(builtin);
    Builtin.Operation operation = builtin.operation();
    if (opcode != null) {
      registers.loadAll(operands, Representation.NUMBER);
      out.math(opcode, Type.DOUBLE_TYPE);
    } else if ((builtin == Builtin.EQUAL || builtin == Builtin.NOT_EQUAL)
        && anyIsNumber(operands)) {
      equalsNumber(operands);
      if (builtin == Builtin.NOT_EQUAL) {
        out.not();
      }
      return Representation.BOOLEAN;
    } else if (builtin == Builtin.NOT) {
      registers.loadAll(operands, Representation.BOOLEAN);
      out.not();
      return Representation.BOOLEAN;
    } else if (operation instanceof Builtin.Unary unary) {
      apply(
          unary.function(),
          DoubleUnaryOperator.class,
          "applyAsDouble",
          operands,
          Representation.NUMBER);
    } else if (operation instanceof Builtin.Binary binary) {
      apply(
          binary.function(),
          DoubleBinaryOperator.class,
          "applyAsDouble",
          operands,
          Representation.NUMBER);
    } else if (operation instanceof Builtin.Comparison comparison) {
      // Beside a number, a string is an error either way.
      boolean numeric = anyIsNumber(operands);
      apply(
          comparison.function(),
          Builtin.NumberTest.class,
          numeric ? "test" : "compare",
          operands,
          numeric ? Representation.NUMBER : Representation.BOXED);
    } else if (operation instanceof Builtin.OfOne one) {
      applyCounted(one.function(), Builtin.ValueFunction.class, operands);
    } else if (operation instanceof Builtin.OfTwo two) {
      applyCounted(two.function(), Builtin.ValueBiFunction.class, operands);
    } else if (operation instanceof Builtin.OfThree three) {
      applyCounted(three.function(), Builtin.ValueTriFunction.class, operands);
    }
    return builtin.takesNumbers() ? Representation.resultOf(builtin) : Representation.BOXED;
  }

  private boolean anyIsNumber(List<Operand> operands) {
    return operands.stream()
        .anyMatch(operand -> owner.layout.kind(operand) == Representation.NUMBER);
  }

  private void equalsNumber(List<Operand> operands) {
    int number = owner.layout.kind(operands.get(0)) == Representation.NUMBER ? 0 : 1;
    registers.loadPair(operands.get(1 - number));
    registers.load(operands.get(number), Representation.NUMBER);
    out.invoke(Unboxed.class, "equalsNumber");
  }

  private void applyCounted(Object function, Class<?> type, List<Operand> operands) {
    owner.constant(out, function, type);
    registers.machine();
    registers.loadAll(operands, Representation.BOXED);
    out.invoke(type, "apply");
  }

  private void apply(
      Object function, Class<?> type, String method, List<Operand> operands, Representation kind) {
    owner.constant(out, function, type);
    registers.loadAll(operands, kind);
    out.invoke(type, method);
  }
}
