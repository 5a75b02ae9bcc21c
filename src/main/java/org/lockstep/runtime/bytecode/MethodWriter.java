package org.lockstep.runtime.bytecode;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.runtime.interpreter.CallContext;
import org.lockstep.runtime.interpreter.Closure;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.runtime.interpreter.Procedure;
import org.lockstep.runtime.interpreter.Unboxed;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/** Writes one public JVM method, with shorthands for the runtime's classes. */
final class MethodWriter extends GeneratorAdapter {
  static final Type VALUE = Representation.BOXED.type;
  static final Type MACHINE = Type.getType(Machine.class);
  static final Type CLOSURE = Type.getType(Closure.class);
  static final Type CONTEXT = Type.getType(CallContext.class);
  static final Type PROCEDURE = Type.getType(Procedure.class);
  static final Type VALUES = Type.getType(Value[].class);

  MethodWriter(ClassVisitor owner, int access, String name, String descriptor) {
    super(
        Opcodes.ASM9,
        owner.visitMethod(Opcodes.ACC_PUBLIC | access, name, descriptor, null, null),
        access,
        name,
        descriptor);
  }

  /** Calls the one public method of that name. */
  void invoke(Class<?> owner, String name) {
    java.lang.reflect.Method method =
        Arrays.stream(owner.getMethods())
            .filter(m -> m.getName().equals(name) && !m.isBridge())
            .findFirst()
            .orElseThrow();
    boolean isStatic = java.lang.reflect.Modifier.isStatic(method.getModifiers());
    int opcode =
        isStatic
            ? Opcodes.INVOKESTATIC
            : owner.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
    visitMethodInsn(
        opcode,
        Type.getInternalName(owner),
        name,
        Type.getMethodDescriptor(method),
        owner.isInterface());
  }

  void callStatic(String owner, String name, String descriptor) {
    visitMethodInsn(Opcodes.INVOKESTATIC, owner, name, descriptor, false);
  }

  void construct(String owner, Type... parameters) {
    visitMethodInsn(
        Opcodes.INVOKESPECIAL,
        owner,
        "<init>",
        Type.getMethodDescriptor(Type.VOID_TYPE, parameters),
        false);
  }

  /** Converts the top of the stack. Unboxing checks the type as the interpreter would. */
  void convert(Representation from, Representation to) {
    if (from == to) {
      return;
    } else if (from == Representation.NUMBER) {
      invoke(Value.Num.class, "of");
    } else if (from == Representation.BOOLEAN) {
      invoke(Value.Bool.class, "of");
    }
    if (to != Representation.BOXED) {
      invoke(Values.class, to == Representation.NUMBER ? "number" : "bool");
    }
  }

  void unboxedNumber() {
    getStatic(Type.getType(Unboxed.class), "NUMBER", VALUE);
  }

  void pushNull() {
    visitInsn(Opcodes.ACONST_NULL);
  }

  /** Makes an array of values, for which {@code item} pushes each. */
  void array(int size, IntConsumer item) {
    push(size);
    newArray(VALUE);
    fill(size, item);
  }

  /** Fills the array on top of the stack, and leaves it there. */
  void fill(int size, IntConsumer item) {
    for (int i = 0; i < size; i++) {
      dup();
      push(i);
      item.accept(i);
      arrayStore(VALUE);
    }
  }

  void returnAndEnd() {
    returnValue();
    endMethod();
  }
}
