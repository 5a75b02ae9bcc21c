package org.lockstep.inference.method;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.Columns;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.inference.prior.PriorConflict;
import org.lockstep.inference.prior.Priors;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.support.Problem;

/**
 * A model with values for some of its inputs: what is inferred. It compiles once for each way of
 * pausing.
 */
public final class BoundModel {
  private final Program program;
  private final Map<String, Value> values;
  private final UnaryOperator<Value> digest;
  private final Map<List<Object>, Job> jobs = new ConcurrentHashMap<>();
  private @Nullable Priors priors;

  /** {@code digest} is as for {@link org.lockstep.inference.estimate.Quantities}. */
  public BoundModel(Program program, Map<String, Value> values, UnaryOperator<Value> digest) {
    this.program = program;
    this.values = values;
    this.digest = digest;
  }

  public Program program() {
    return program;
  }

  Map<String, Value> values() {
    return values;
  }

  UnaryOperator<Value> digest() {
    return digest;
  }

  public Job job(Settings settings) {
    return jobs.computeIfAbsent(
            List.of(settings.method(), settings.analysis()),
            key -> Job.prepare(program, values, settings))
        .with(settings, null);
  }

  /** Warnings of priors that fight the data, from equally weighted draws of the inputs. */
  synchronized List<String> conflicts(List<Map<String, Value>> inputs, Limits limits) {
    try {
      if (priors == null && hasFreeInputs()) {
        priors = new Priors(program, values, limits);
      }
      return priors == null ? List.of() : PriorConflict.warnings(priors, inputs);
    } catch (Problem priorsCannotBeReadAlone) {
      return List.of();
    }
  }

  boolean hasFreeInputs() {
    return !Priors.free(program, values.keySet()).isEmpty();
  }

  /**
   * What one SMC run found. It keeps few enough draws that so many {@code runs} can be held at
   * once.
   */
  Replicate summarise(Job job, RunOutcome outcome, double seconds, int runs) {
    Columns columns = new Columns(outcome.draws().size(), digest);
    for (int row = 0; row < outcome.draws().size(); row++) {
      columns.add(row, outcome.draws().get(row), UnaryOperator.identity());
    }
    RunOutcome.Step narrowest = outcome.narrowest();
    return new Replicate(
        outcome.logEvidence(),
        seconds,
        null,
        columns.posterior(outcome.ancestry(), job.alignment()::isFixed).thinnedFor(runs),
        new Replicate.Bottleneck(
            job.executable().position(narrowest.site()).toString(),
            narrowest.effectiveSampleSize(),
            job.settings().particles()),
        null,
        outcome.overflowed()
            ? Checks.NONE.warning(
                List.of(
                    "some draws gave a distribution a parameter that no number can hold. Their likelihood was taken to be zero; a less vague prior avoids them"))
            : Checks.NONE);
  }
}
