package org.lockstep.inference.mcmc;

import java.util.HashMap;
import java.util.Map;
import org.lockstep.inference.prior.Priors;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;

/** A model's posterior over its inferred inputs: their prior, and SMC for the likelihood. */
public final class PmmhTarget {
  final Program program;
  final Priors priors;
  private final Job job;
  private final Map<String, Value> given;

  public PmmhTarget(Program program, Map<String, Value> given, Settings settings) {
    Job.checkNames(program, given.keySet());
    priors = new Priors(program, given, settings.limits());
    // The analysis only needs to know which inputs have values.
    Map<String, Value> all = new HashMap<>(given);
    priors.names().forEach(name -> all.put(name, Value.Unit.UNIT));
    job = Job.prepare(program, all, settings);
    this.program = program;
    this.given = given;
  }

  /** For its settings and its alignment. */
  public Job job() {
    return job;
  }

  /** The model with its inputs left to their priors, pausing at draws. */
  Job atDraws() {
    return Job.prepare(program, given, job.settings().with(Method.TEMPERED, 1, Resampling.DEFAULT));
  }

  Job at(Map<String, Value> inputs) {
    return job.given(inputs);
  }
}
