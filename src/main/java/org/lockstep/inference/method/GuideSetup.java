package org.lockstep.inference.method;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.guide.ModelCost;
import org.lockstep.inference.guide.PilotRuns;
import org.lockstep.inference.prior.Priors;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.term.Term;

/** What guided inference finds out about a model before its real runs: its cost, and a guide. */
final class GuideSetup {
  private final BoundModel subject;
  private final @Nullable Priors priors;
  private final Job unpaused;

  /** With {@code guided}, it refuses priors that no guide can be fitted to. */
  GuideSetup(BoundModel subject, Settings settings, boolean guided) {
    this.subject = subject;
    this.priors =
        guided && subject.hasFreeInputs()
            ? new Priors(subject.program(), subject.values(), settings.limits())
            : null;
    this.unpaused = subject.job(settings.with(Method.IMPORTANCE, 1, Resampling.DEFAULT));
  }

  boolean isGuided() {
    return priors != null;
  }

  ModelCost cost(Scheduler scheduler) {
    return ModelCost.of(
        unpaused, priors, priors == null && subject.hasFreeInputs(), scheduler::checked);
  }

  /** Null if there is nothing to guide. */
  @Nullable PilotRuns pilots(ModelCost cost) {
    return priors == null
        ? null
        : new PilotRuns(
            priors, subject.program().inputs().stream().map(Term.Input::name).toList(), cost);
  }

  /**
   * The run that counts the job's barriers goes through the scheduler, so that it can be stopped.
   */
  static void spread(PilotRuns pilots, Job job, Scheduler scheduler) {
    pilots.spreadOver(
        job,
        single -> {
          List<RunOutcome> outcomes = new ArrayList<>();
          scheduler
              .batched()
              .run(
                  List.of(new Scheduler.Task(single, 0, 0)),
                  (index, finished) -> outcomes.add(finished.orThrow()));
          return outcomes.get(0);
        });
  }

  /** Where only the inputs are drawn, resampling can only lose them. */
  Job pilotJob(Job job, ModelCost cost) {
    return cost.simulates() ? job : unpaused;
  }
}
