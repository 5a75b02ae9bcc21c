package org.lockstep.runtime.bytecode;

import static org.lockstep.runtime.bytecode.MethodWriter.CLOSURE;
import static org.lockstep.runtime.bytecode.MethodWriter.CONTEXT;
import static org.lockstep.runtime.bytecode.MethodWriter.MACHINE;
import static org.lockstep.runtime.bytecode.MethodWriter.VALUE;
import static org.lockstep.runtime.bytecode.MethodWriter.VALUES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Code;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Machine;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Generates one class for a routine: its {@link Code}, or the {@link Continuation} for one place
 * where it can be suspended, whose fields are just the registers still needed there.
 */
final class ClassGenerator {
  private record Constant(Object value, Type type) {}

  final Linker linker;
  final int routine;
  final RegisterLayout layout;
  final Type type;
  final FieldGenerator fields = new FieldGenerator(this);
  private final List<Constant> constants = new ArrayList<>();
  private final ClassWriter writer =
      new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
        /** Where different references meet in live code, they are values. */
        @Override
        protected String getCommonSuperClass(String first, String second) {
          return VALUE.getInternalName();
        }
      };

  ClassGenerator(Linker linker, int routine, String name) {
    this.linker = linker;
    this.routine = routine;
    this.layout = Objects.requireNonNull(linker.layout(routine));
    this.type = Type.getObjectType(name);
  }

  /** Of the static {@code run(machine, self, context, depth, parameters...)}. */
  static String runDescriptor(RegisterLayout layout) {
    return descriptor(
        List.of(MACHINE, CLOSURE, CONTEXT, Type.INT_TYPE),
        layout,
        IntStream.range(0, layout.routine.arity()).toArray());
  }

  /** Of a frame's static {@code save(machine, self, context, registers...)}. */
  static String saveDescriptor(RegisterLayout layout, int place) {
    return descriptor(List.of(MACHINE, CLOSURE, CONTEXT), layout, layout.saved(place));
  }

  private static String descriptor(List<Type> first, RegisterLayout layout, int[] registers) {
    return Type.getMethodDescriptor(
        VALUE,
        Stream.concat(first.stream(), Arrays.stream(registers).mapToObj(r -> layout.kinds[r].type))
            .toArray(Type[]::new));
  }

  byte[] code() {
    begin(Code.class);
    entry();
    MethodWriter run = new MethodWriter(writer, Opcodes.ACC_STATIC, "run", runDescriptor(layout));
    new BodyGenerator(this, run).fromStart();
    return end();
  }

  /** The boxed way in, which checks the guesses about the parameters. */
  private void entry() {
    MethodWriter call =
        new MethodWriter(
            writer,
            0,
            "call",
            Type.getMethodDescriptor(VALUE, MACHINE, CLOSURE, CONTEXT, Type.INT_TYPE, VALUES));
    IntConsumer argument =
        i -> {
          call.loadArg(4);
          call.push(i);
          call.arrayLoad(VALUE);
        };
    Label unexpected = new Label();
    for (int i = 0; i < layout.routine.arity(); i++) {
      if (layout.kinds[i] == Representation.NUMBER) {
        argument.accept(i);
        call.instanceOf(Type.getType(Value.Num.class));
        call.ifZCmp(MethodWriter.EQ, unexpected);
      }
    }
    call.loadArgs(0, 4);
    for (int i = 0; i < layout.routine.arity(); i++) {
      argument.accept(i);
      call.convert(Representation.BOXED, layout.kinds[i]);
    }
    call.callStatic(type.getInternalName(), "run", runDescriptor(layout));
    call.returnValue();
    call.mark(unexpected);
    constant(call, linker.procedure(routine).interpreter, Code.class);
    call.loadArgs();
    call.invoke(Code.class, "call");
    call.returnAndEnd();
  }

  byte[] frame(int place) {
    begin(Continuation.class);
    Type[] arguments = Type.getArgumentTypes(saveDescriptor(layout, place));
    MethodWriter save =
        new MethodWriter(writer, Opcodes.ACC_STATIC, "save", saveDescriptor(layout, place));
    Label lives = new Label();
    save.loadArg(0);
    save.invoke(Machine.class, "isDying");
    save.ifZCmp(MethodWriter.EQ, lives);
    save.pushNull();
    save.returnValue();
    save.mark(lives);
    save.loadArg(0);
    save.newInstance(type);
    save.dup();
    save.construct(type.getInternalName());
    for (int i = 1; i < arguments.length; i++) {
      writer.visitField(Opcodes.ACC_PRIVATE, "f" + i, arguments[i].getDescriptor(), null, null);
      save.dup();
      save.loadArg(i);
      save.putField(type, "f" + i, arguments[i]);
    }
    save.invoke(Machine.class, "save");
    save.returnAndEnd();

    MethodWriter closure =
        new MethodWriter(writer, 0, "closure", Type.getMethodDescriptor(CLOSURE));
    closure.loadThis();
    closure.getField(type, "f1", CLOSURE);
    closure.returnAndEnd();
    MethodWriter where = new MethodWriter(writer, 0, "place", "()I");
    where.push(place);
    where.returnAndEnd();
    holdsSame(arguments);

    MethodWriter resume =
        new MethodWriter(writer, 0, "resume", Type.getMethodDescriptor(VALUE, MACHINE, VALUE));
    new BodyGenerator(this, resume)
        .after(
            place,
            field -> {
              resume.loadThis();
              resume.getField(type, "f" + field, arguments[field]);
            });
    return end();
  }

  private void holdsSame(Type[] saved) {
    MethodWriter same =
        new MethodWriter(
            writer,
            0,
            "holdsSame",
            Type.getMethodDescriptor(Type.BOOLEAN_TYPE, Type.getType(Continuation.class)));
    Label differs = new Label();
    for (int i = 1; i < saved.length; i++) {
      same.loadThis();
      same.getField(type, "f" + i, saved[i]);
      same.loadArg(0);
      same.checkCast(type);
      same.getField(type, "f" + i, saved[i]);
      if (saved[i].getSort() == Type.OBJECT) {
        same.invoke(Continuation.class, "sameObject");
        same.ifZCmp(MethodWriter.EQ, differs);
      } else {
        // Unlike ==, this tells 0 from -0.
        same.invoke(saved[i].equals(Type.DOUBLE_TYPE) ? Double.class : Boolean.class, "compare");
        same.ifZCmp(MethodWriter.NE, differs);
      }
    }
    same.push(true);
    same.returnValue();
    same.mark(differs);
    same.push(false);
    same.returnAndEnd();
  }

  /** Pushes an object from a static final field, which the JIT compiler treats as a constant. */
  void constant(MethodWriter method, Object value, Class<?> as) {
    int index = 0;
    while (index < constants.size() && constants.get(index).value != value) {
      index++;
    }
    if (index == constants.size()) {
      constants.add(new Constant(value, Type.getType(as)));
    }
    method.getStatic(type, "c" + index, constants.get(index).type);
  }

  Object[] constants() {
    return constants.stream().map(Constant::value).toArray();
  }

  private void begin(Class<?> parent) {
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL,
        type.getInternalName(),
        null,
        Type.getInternalName(parent),
        null);
    MethodWriter constructor = new MethodWriter(writer, 0, "<init>", "()V");
    constructor.loadThis();
    constructor.construct(Type.getInternalName(parent));
    constructor.returnAndEnd();
  }

  private byte[] end() {
    fields.writeReaders(writer);
    MethodWriter initialiser = new MethodWriter(writer, Opcodes.ACC_STATIC, "<clinit>", "()V");
    initialiser.push(type);
    initialiser.invoke(Linker.class, "constantsOf");
    for (int i = 0; i < constants.size(); i++) {
      Type field = constants.get(i).type;
      writer.visitField(
          Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL,
          "c" + i,
          field.getDescriptor(),
          null,
          null);
      initialiser.dup();
      initialiser.push(i);
      initialiser.arrayLoad(Type.getType(Object.class));
      initialiser.checkCast(field);
      initialiser.putStatic(type, "c" + i, field);
    }
    initialiser.returnAndEnd();
    return writer.toByteArray();
  }
}
