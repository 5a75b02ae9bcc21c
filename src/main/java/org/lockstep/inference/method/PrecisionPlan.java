package org.lockstep.inference.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.value.Value;
import org.lockstep.support.Json;
import org.lockstep.support.Problem;

/**
 * As much SMC as it takes for the log evidence to have a stated standard error.
 *
 * @param maxEffort the most particles over all runs; null for the default
 * @param filter null, as is {@code guide}, unless the user chose it
 * @param settings their particles are not used
 * @param fewestDraws runs are added until the draws that they keep are worth so many independent
 *     ones
 */
public record PrecisionPlan(
    double target,
    @Nullable Long maxEffort,
    @Nullable Method filter,
    MethodChoices.@Nullable Guiding guide,
    Settings settings,
    int fewestDraws)
    implements Plan {

  /** The same, for work that averages over the draws. */
  public PrecisionPlan withDraws(int fewest) {
    return new PrecisionPlan(target, maxEffort, filter, guide, settings, fewest);
  }

  @Override
  public String describe() {
    return "precision "
        + Value.Num.format(target)
        + (filter == null ? "" : ", " + filter)
        + (guide == null ? "" : ", " + guide + " guide")
        + (filter == Method.ALIVE || settings.resampling().equals(Resampling.ADAPTIVE)
            ? ""
            : ", "
                + settings.resampling().resampler()
                + ", ESS threshold "
                + Value.Num.format(settings.resampling().essThreshold()))
        + (maxEffort == null ? "" : ", effort " + maxEffort);
  }

  @Override
  public Map<String, Object> details() {
    Map<String, Object> details = Json.object("precision", target);
    if (maxEffort != null) {
      details.put("maxEffort", maxEffort);
    }
    if (filter != null) {
      details.put("filter", filter);
    }
    if (guide != null) {
      details.put("guide", guide);
    }
    return details;
  }

  @Override
  public Inference prepare(BoundModel subject) {
    Job job = subject.job(settings);
    List<String> warnings = new ArrayList<>(job.warnings());
    GuideSetup guideSetup = guideSetup(subject, warnings);
    return new Inference() {
      @Override
      public Job job() {
        return job;
      }

      @Override
      public List<String> warnings() {
        return warnings;
      }

      @Override
      public Findings run(long seed, int count, Scheduler scheduler, Listener listener) {
        if (count > 1) {
          throw Problem.input(
              "--precision chooses the number of runs itself; leave out --replicates");
        }
        return new PrecisionSearch(
                PrecisionPlan.this, subject, guideSetup, seed, scheduler, listener)
            .run();
      }
    };
  }

  /** A prior that takes no guide is only an error if the user asked for one. */
  private GuideSetup guideSetup(BoundModel subject, List<String> warnings) {
    try {
      return new GuideSetup(
          subject,
          settings,
          guide != MethodChoices.Guiding.PRIOR
              && filter != Method.UNALIGNED
              && filter != Method.TEMPERED);
    } catch (Problem problem) {
      if (guide != null || problem.kind() != Problem.Kind.INPUT) {
        throw problem;
      }
      warnings.add("no guide is learned, which may be slow: " + problem.brief());
      return new GuideSetup(subject, settings, false);
    }
  }
}
