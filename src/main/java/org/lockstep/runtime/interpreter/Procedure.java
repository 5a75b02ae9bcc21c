package org.lockstep.runtime.interpreter;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.ir.Instruction;
import org.lockstep.runtime.ir.Operand;
import org.lockstep.runtime.ir.Routine;

/** A routine with the code that runs it, which is made at the first call. */
public final class Procedure {
  public final int label;
  final int arity;
  final Routine routine;
  final ErrorDiagnosis diagnosis;

  /** The reference semantics. Generated code falls back on it for arguments it did not expect. */
  public final Code interpreter;

  private final Supplier<@Nullable Code> compiler;

  /** Threads may race to set it; either result will do, and codes have only final fields. */
  private @Nullable Code code;

  private volatile @Nullable List<Value> literals;

  private Procedure(
      Routine routine,
      ErrorDiagnosis diagnosis,
      Code interpreter,
      Supplier<@Nullable Code> compiler) {
    this.label = routine.label();
    this.arity = routine.arity();
    this.routine = routine;
    this.diagnosis = diagnosis;
    this.interpreter = interpreter;
    this.compiler = compiler;
  }

  /** A program's procedures. {@code compiler} gives one's code by its index, or null for none. */
  public static List<Procedure> of(ErrorDiagnosis program, IntFunction<@Nullable Code> compiler) {
    List<Procedure> procedures = new ArrayList<>();
    for (Routine routine : program.routines()) {
      int index = procedures.size();
      procedures.add(
          new Procedure(
              routine,
              program,
              new Interpreter(routine, procedures::get),
              () -> compiler.apply(index)));
    }
    return procedures;
  }

  public Code code() {
    Code known = code;
    return known != null ? known : link();
  }

  /** The constants in its text, with those of the functions that it defines. */
  List<Value> literals() {
    List<Value> known = literals;
    if (known == null) {
      known = literals(routine).toList();
      literals = known;
    }
    return known;
  }

  private Stream<Value> literals(Routine of) {
    return of.code().stream()
        .flatMap(
            step ->
                step instanceof Instruction.MakeClosures make
                    ? make.routines().stream()
                        .map(diagnosis.routines()::get)
                        .flatMap(this::literals)
                    : step.operands().stream()
                        .filter(Operand.Literal.class::isInstance)
                        .map(operand -> ((Operand.Literal) operand).value()));
  }

  private Code link() {
    Code compiled = compiler.get();
    Code chosen = compiled != null ? compiled : interpreter;
    code = chosen;
    return chosen;
  }
}
