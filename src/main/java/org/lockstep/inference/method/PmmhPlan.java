package org.lockstep.inference.method;

import java.util.List;
import java.util.Map;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.mcmc.ChainLength;
import org.lockstep.inference.mcmc.FinishedChains;
import org.lockstep.inference.mcmc.Pmmh;
import org.lockstep.inference.mcmc.PmmhTarget;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Settings;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.support.Json;

/** Particle MCMC, with these settings for the SMC that estimates the likelihood. */
public record PmmhPlan(Settings settings, ChainLength length) implements Plan {
  public static final String PMMH = "pmmh";

  @Override
  public String method() {
    return PMMH;
  }

  @Override
  public String describe() {
    return PMMH
        + " ("
        + settings.method()
        + ", "
        + length.warmup()
        + " + "
        + length.iterations()
        + ")"
        + settings.resampling().suffix();
  }

  @Override
  public Map<String, Object> details() {
    return Json.object(
        "filter", settings.method(), "iterations", length.iterations(), "warmup", length.warmup());
  }

  @Override
  public boolean givesEvidence() {
    return false;
  }

  @Override
  public Inference prepare(BoundModel subject) {
    Pmmh pmmh =
        new Pmmh(
            new PmmhTarget(subject.program(), subject.values(), settings),
            length,
            subject.digest());
    return new Inference() {
      @Override
      public Job job() {
        return pmmh.target().job();
      }

      @Override
      public Findings run(long seed, int count, Scheduler scheduler, Listener listener) {
        long began = System.nanoTime();
        return findings(
            subject, pmmh.run(count, seed, scheduler, listener), settings, scheduler, began);
      }
    };
  }

  /** Pools the chains of either method, and checks their numerical error. */
  static Findings findings(
      BoundModel subject,
      FinishedChains found,
      Settings settings,
      Scheduler scheduler,
      long began) {
    Estimate estimate =
        new Estimate(
            found.chains(),
            Checks.of(SolverErrors.of(found.approximations(), Limits.DEFAULT, scheduler))
                .warning(subject.conflicts(found.inputs(), settings.limits())));
    return new Findings(
        estimate, settings, List.of(), (System.nanoTime() - began) / 1e9, null, null);
  }
}
