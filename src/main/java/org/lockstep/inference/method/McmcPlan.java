package org.lockstep.inference.method;

import java.util.List;
import java.util.Map;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.mcmc.ChainLength;
import org.lockstep.inference.mcmc.Mcmc;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.RunLimits;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.support.Json;

/**
 * Aligned Metropolis-Hastings over every draw. Of the settings, only the analysis and the caps
 * apply.
 */
public record McmcPlan(Settings settings, ChainLength length) implements Plan {
  public static final String MCMC = "mcmc";

  McmcPlan(Analysis analysis, RunLimits caps, ChainLength length) {
    this(new Settings(Method.ALIGNED, analysis, 0, Resampling.DEFAULT, caps), length);
  }

  @Override
  public String method() {
    return MCMC;
  }

  @Override
  public String describe() {
    return MCMC + " (" + length.warmup() + " + " + length.iterations() + ")";
  }

  @Override
  public Map<String, Object> details() {
    return Json.object("iterations", length.iterations(), "warmup", length.warmup());
  }

  @Override
  public boolean givesEvidence() {
    return false;
  }

  @Override
  public boolean fillsThreads() {
    return false;
  }

  @Override
  public Inference prepare(BoundModel subject) {
    Mcmc mcmc = new Mcmc(subject.program(), subject.values(), settings, length, subject.digest());
    return new Inference() {
      @Override
      public Job job() {
        return mcmc.job();
      }

      /** What the analysis warns of concerns SMC. */
      @Override
      public List<String> warnings() {
        return List.of();
      }

      @Override
      public Findings run(long seed, int count, Scheduler scheduler, Listener listener) {
        long began = System.nanoTime();
        return PmmhPlan.findings(
            subject, mcmc.run(count, seed, scheduler, listener), settings, scheduler, began);
      }
    };
  }
}
