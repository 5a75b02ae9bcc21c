package org.lockstep.inference.smc;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.analysis.AnalysisResult;
import org.lockstep.language.analysis.PausePlans;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.bytecode.Linker;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Executable;
import org.lockstep.support.Problem;
import org.lockstep.support.Spelling;

/**
 * A model with its inputs, analysed and compiled once, ready for any number of runs.
 *
 * @param guide null to draw the inputs from their priors
 * @param mover what a tempered job needs before it can run
 */
public record Job(
    Executable executable,
    Continuation start,
    AnalysisResult alignment,
    Settings settings,
    @Nullable Guide guide,
    @Nullable Mover mover) {
  public static Job prepare(Program program, Map<String, Value> inputs, Settings settings) {
    checkNames(program, inputs.keySet());
    AnalysisResult alignment = settings.analysis().run(program, inputs.keySet());
    PausePlan plan =
        switch (settings.method()) {
          case ALIGNED, ALIVE -> alignment.plan();
          case UNALIGNED -> PausePlans.everyWeight(program);
          case IMPORTANCE -> PausePlan.NEVER;
          case TEMPERED -> alignment.drawPlan();
        };
    Executable executable = Linker.compile(program, plan);

    return new Job(executable, executable.start(inputs), alignment, settings, null, null);
  }

  public boolean approximates() {
    return alignment.approximates();
  }

  /** The same code with other values for the same inputs. */
  public Job given(Map<String, Value> inputs) {
    return new Job(executable, executable.start(inputs), alignment, settings, guide, mover);
  }

  /** The same code under other settings, whose method must pause at the same weights. */
  public Job with(Settings other, @Nullable Guide otherGuide) {
    return new Job(executable, start, alignment, other, otherGuide, mover);
  }

  /** The same, with solvers of another {@link Limits#fineness}. */
  public Job solvedAt(double fineness) {
    return with(settings.solvedAt(fineness), guide);
  }

  public Job movedBy(Mover other) {
    return new Job(executable, start, alignment, settings, guide, other);
  }

  /** What the analysis warns of, if the method depends on it. */
  public List<String> warnings() {
    return settings.method().usesAlignment() ? alignment.warnings() : List.of();
  }

  /** Refuses a value for an input that the model does not have, which would silently do nothing. */
  public static void checkNames(Program program, Set<String> given) {
    List<String> names = program.inputs().stream().map(Term.Input::name).toList();
    for (String name : given) {
      if (!names.contains(name)) {
        throw Problem.input(
            program.source()
                + " has no input '"
                + name
                + "' (it has "
                + (names.isEmpty() ? "none" : String.join(", ", names))
                + ")"
                + Spelling.hint(name, names));
      }
    }
  }
}
