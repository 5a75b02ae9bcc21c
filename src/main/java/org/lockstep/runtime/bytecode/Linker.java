package org.lockstep.runtime.bytecode;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.RecordValue;
import org.lockstep.runtime.interpreter.Code;
import org.lockstep.runtime.interpreter.ErrorDiagnosis;
import org.lockstep.runtime.interpreter.Executable;
import org.lockstep.runtime.interpreter.Procedure;

/**
 * A program's procedures, and the loader of the classes generated for them. The JVM asks for a
 * class when it is first used, so code that never runs is never generated.
 */
public final class Linker extends ClassLoader {
  private static final String PREFIX = "Routine";

  private final List<Procedure> procedures;
  private final Map<Integer, RegisterLayout> layouts;
  private final Map<String, List<RecordValue.Shape>> shapes;

  /** The objects that each generated class keeps in static final fields, by its name. */
  private final Map<String, Object[]> constants = new ConcurrentHashMap<>();

  private Linker(ErrorDiagnosis program) {
    super(Linker.class.getClassLoader());
    shapes = FieldGenerator.shapesByName(program.routines());
    layouts = RegisterLayout.of(program.routines());
    procedures =
        Procedure.of(program, index -> layouts.containsKey(index) ? instantiate(index) : null);
  }

  /** Runs as JVM bytecode every function that is small enough for the JIT compiler to take. */
  public static Executable compile(Program program, PausePlan plan) {
    return new Executable(program, plan, lowered -> new Linker(lowered).procedure(0));
  }

  Procedure procedure(int routine) {
    return procedures.get(routine);
  }

  @Nullable RegisterLayout layout(int routine) {
    return layouts.get(routine);
  }

  /** The program's own kinds of record that have this field. */
  List<RecordValue.Shape> shapesWith(String field) {
    return shapes.getOrDefault(field, List.of());
  }

  static String codeClass(int routine) {
    return PREFIX + "_" + routine;
  }

  static String frameClass(int routine, int place) {
    return codeClass(routine) + "_" + place;
  }

  private Code instantiate(int routine) {
    try {
      return loadClass(codeClass(routine)).asSubclass(Code.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new IllegalStateException("generated code is invalid: " + e, e);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    String[] parts = name.split("_", -1);
    if (!parts[0].equals(PREFIX)) {
      throw new ClassNotFoundException(name);
    }
    ClassGenerator generator = new ClassGenerator(this, Integer.parseInt(parts[1]), name);
    byte[] bytes =
        parts.length == 2 ? generator.code() : generator.frame(Integer.parseInt(parts[2]));
    constants.put(name, generator.constants());
    return defineClass(name, bytes, 0, bytes.length);
  }

  /** Called once by each generated class as it is initialised. */
  public static Object[] constantsOf(Class<?> generated) {
    return Objects.requireNonNull(
        ((Linker) generated.getClassLoader()).constants.remove(generated.getName()));
  }
}
