package org.lockstep.inference.prior;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.bytecode.Linker;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Executable;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.runtime.interpreter.Machine;

/** One expression of a program's top level, with just the statements that it depends on. */
public final class ProgramSlice {
  private final Executable code;
  private final Set<String> inputs = new HashSet<>();

  /** {@code known} names the inputs that will always have a value. */
  public ProgramSlice(Program program, Term expression, Set<String> known) {
    Set<Variable> needed = new HashSet<>(references(expression));
    List<Term.Statement> kept = new ArrayList<>();
    List<Term.Statement> statements = program.body().statements();
    for (int i = statements.size() - 1; i >= 0; i--) {
      if (statements.get(i) instanceof Term.Functions group
          && !Collections.disjoint(needed, group.variables())) {
        kept.add(group);
        group.lambdas().forEach(lambda -> needed.addAll(references(lambda)));
      } else if (statements.get(i) instanceof Term.Bind bind && needed.contains(bind.variable())) {
        Term value = bind.value();
        if (value instanceof Term.Input other && known.contains(other.name())) {
          inputs.add(other.name());
          value = new Term.Input(other.tag(), other.name(), null, false);
        }
        kept.add(new Term.Bind(bind.variable(), value));
        needed.addAll(references(value));
      }
    }
    Collections.reverse(kept);
    code =
        Linker.compile(
            new Program(
                program.source(),
                program.imports(),
                new Term.Block(program.body().tag(), kept, expression),
                program.inputs(),
                List.of()),
            PausePlan.NEVER);
  }

  private static List<Variable> references(Term term) {
    return term.descendants().stream()
        .filter(Term.Reference.class::isInstance)
        .map(reference -> ((Term.Reference) reference).variable())
        .toList();
  }

  /** The known inputs that it reads. */
  Set<String> inputs() {
    return inputs;
  }

  /** Empty if it draws at random or dies. */
  public Optional<Value> value(Map<String, Value> given, Limits limits) {
    Machine machine = new Machine(limits, () -> false);
    Continuation done = machine.advance(code.start(given), 0);
    return machine.drew() || !done.isFinished() ? Optional.empty() : Optional.of(done.result());
  }
}
