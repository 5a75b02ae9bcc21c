package org.lockstep.runtime.interpreter;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.ir.Instruction;
import org.lockstep.runtime.ir.Lowering;
import org.lockstep.runtime.ir.Operation;
import org.lockstep.runtime.ir.Routine;
import org.lockstep.support.DeepStack;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;

/** A program made ready to run under one pause plan. It can be shared between threads and runs. */
public final class Executable {
  private final Program program;
  private final Procedure topLevel;
  private final CallContext root;
  private final Map<Integer, Position> sites = new HashMap<>();

  /** {@code link} gives the procedure of the first routine, which is the top level. */
  public Executable(Program program, PausePlan plan, Function<ErrorDiagnosis, Procedure> link) {
    List<String> inputs = program.inputs().stream().map(Term.Input::name).toList();
    PausePlan marked = Preamble.mark(plan);
    List<Routine> routines =
        DeepStack.call(() -> Lowering.lower(Preamble.mark(withInputs(program)), inputs, marked));

    for (Routine routine : routines) {

      for (Instruction instruction : routine.code()) {
        if (instruction instanceof Instruction.Weigh weigh) {
          sites.put(weigh.site(), weigh.position());
        } else if (instruction instanceof Instruction.Draw draw) {
          sites.put(draw.site(), draw.position());
        }
      }
    }
    this.program = program;
    this.topLevel = link.apply(new ErrorDiagnosis(program, routines));
    this.root = CallContext.root(marked);
  }

  /** Makes the result a record that also holds the inputs that have priors. */
  private static Term.Block withInputs(Program program) {
    Term.Block body = program.body();
    List<String> names = new ArrayList<>(List.of(Continuation.RESULT));
    List<Term> values = new ArrayList<>(List.of(body.result()));
    for (Term.Statement statement : body.statements()) {
      if (statement instanceof Term.Bind bind
          && bind.value() instanceof Term.Input input
          && input.hasPrior()) {
        names.add(input.name());
        values.add(new Term.Reference(body.tag(), bind.variable()));
      }
    }
    return names.size() == 1
        ? body
        : new Term.Block(
            body.tag(), body.statements(), new Term.MakeRecord(body.tag(), names, values));
  }

  /** Runs by the interpreter alone. */
  public static Executable interpreted(Program program, PausePlan plan) {
    return new Executable(program, plan, lowered -> Procedure.of(lowered, index -> null).get(0));
  }

  /** A particle at the start of the program. */
  public Continuation start(Map<String, Value> inputs) {
    for (Term.Input input : program.inputs()) {
      if (input.fallback() == null && !inputs.containsKey(input.name())) {
        throw Problem.input(
            input.position(),
            "input '" + input.name() + "' has no value; give it with --data or --param");
      }
    }

    Closure closure = new Closure(topLevel, program.inputs().size());
    for (int i = 0; i < closure.captured.length; i++) {
      closure.captured[i] =
          inputs.getOrDefault(program.inputs().get(i).name(), Operation.IsGiven.ABSENT);
    }
    return new Continuation.Entry(closure, root, new Value[0]);
  }

  /**
   * Where a weight is, or a draw that pauses. The site {@link Machine#END} is the program's last
   * statement.
   */
  public Position position(int site) {
    return sites.getOrDefault(site, program.body().result().position());
  }
}
