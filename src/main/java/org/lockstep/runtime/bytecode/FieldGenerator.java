package org.lockstep.runtime.bytecode;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lockstep.language.value.RecordValue;
import org.lockstep.runtime.ir.Instruction;
import org.lockstep.runtime.ir.Operation;
import org.lockstep.runtime.ir.Routine;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Generates the reading of records' fields for one class. A record that the program itself makes is
 * recognised by its shape, and any other is searched by name. Each field has a method of its own,
 * so that the JIT compiler learns which shapes come there and drops the rest.
 */
final class FieldGenerator {
  private static final int MOST_SHAPES = 4;
  private static final String DESCRIPTOR =
      Type.getMethodDescriptor(MethodWriter.VALUE, MethodWriter.VALUE);

  private final ClassGenerator owner;
  private final List<String> names = new ArrayList<>();

  FieldGenerator(ClassGenerator owner) {
    this.owner = owner;
  }

  static Map<String, List<RecordValue.Shape>> shapesByName(List<Routine> routines) {
    Set<RecordValue.Shape> made = new LinkedHashSet<>();
    for (Routine routine : routines) {
      for (Instruction instruction : routine.code()) {
        if (instruction instanceof Instruction.Compute compute
            && compute.operation() instanceof Operation.MakeRecord make) {
          made.add(make.shape());
        }
      }
    }
    Map<String, List<RecordValue.Shape>> shapes = new HashMap<>();
    for (RecordValue.Shape shape : made) {
      shape
          .names()
          .forEach(name -> shapes.computeIfAbsent(name, n -> new ArrayList<>()).add(shape));
    }
    return shapes;
  }

  /** Replaces the record on top of the stack by its field. */
  void read(MethodWriter out, String name) {
    if (!names.contains(name)) {
      names.add(name);
    }
    out.callStatic(owner.type.getInternalName(), "field" + names.indexOf(name), DESCRIPTOR);
  }

  void writeReaders(ClassVisitor writer) {
    for (int i = 0; i < names.size(); i++) {
      reader(new MethodWriter(writer, Opcodes.ACC_STATIC, "field" + i, DESCRIPTOR), names.get(i));
    }
  }

  private void reader(MethodWriter out, String name) {
    List<RecordValue.Shape> shapes = owner.linker.shapesWith(name);
    for (RecordValue.Shape shape : shapes.subList(0, Math.min(MOST_SHAPES, shapes.size()))) {
      Label other = new Label();
      out.loadArg(0);
      out.invoke(RecordValue.class, "shapeOf");
      owner.constant(out, shape, RecordValue.Shape.class);
      out.ifCmp(Type.getType(Object.class), MethodWriter.NE, other);
      out.loadArg(0);
      out.push(shape.names().indexOf(name));
      out.invoke(RecordValue.class, "fieldAt");
      out.returnValue();
      out.mark(other);
    }
    out.loadArg(0);
    owner.constant(out, name, String.class);
    out.invoke(RecordValue.class, "field");
    out.returnAndEnd();
  }
}
