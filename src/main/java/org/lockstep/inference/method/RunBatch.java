package org.lockstep.inference.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.DrawPool;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.prior.PriorConflict;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.support.Problem;
import org.lockstep.support.TimedOut;

/** SMC runs of one job, gathered for an estimate. */
final class RunBatch {
  final Job job;
  final List<Replicate> replicates = new ArrayList<>();
  private final BoundModel subject;
  private final int mostRuns;
  private final int keptCalls;
  final List<List<List<Extension.Call>>> approximations = new ArrayList<>();
  private final DrawPool<Map<String, Value>> inputs = new DrawPool<>();
  private List<RunOutcome.Step> firstSteps = List.of();
  private @Nullable Problem lastDeath;

  /** Each run keeps the solver calls of {@code keptCalls} draws. */
  RunBatch(BoundModel subject, Job job, int mostRuns, int keptCalls) {
    this.keptCalls = keptCalls;
    this.subject = subject;
    this.job = job;
    this.mostRuns = mostRuns;
  }

  void add(RunOutcome outcome, double seconds) {
    firstSteps = replicates.isEmpty() ? outcome.steps() : firstSteps;
    replicates.add(subject.summarise(job, outcome, seconds, mostRuns));
    approximations.add(Sample.thin(outcome.approximations(), keptCalls));
    int kept = Math.max(2, 4 * PriorConflict.DRAWS / replicates.size());
    inputs.add(outcome.logEvidence(), Sample.thin(outcome.inputs(), kept));
    lastDeath = outcome.allDied() ? outcome.death(job) : lastDeath;
  }

  double[] logEvidences() {
    return replicates.stream().mapToDouble(Replicate::logEvidence).toArray();
  }

  /** How many independent draws those that the runs keep are worth, if each keeps {@code most}. */
  double worth(int most) {
    double worth = 0;
    for (int run = 0; run < replicates.size(); run++) {
      Replicate.Bottleneck narrowest = replicates.get(run).bottleneck();
      int kept = job.approximates() ? approximations.get(run).size() : most;
      worth += narrowest == null ? 0 : Math.min(kept, narrowest.effectiveSampleSize());
    }
    return worth;
  }

  Extension.Audit audit(Scheduler scheduler) {
    return SolverErrors.of(approximations, logEvidences(), job.settings().limits(), scheduler);
  }

  /**
   * Moves the evidences to where an audit's finer grids put them, and returns the error that is
   * left.
   */
  Checks correctBy(Extension.Audit audit) {
    replicates.replaceAll(run -> run.corrected(audit.correction()));
    return new Checks(errorLeftBy(audit), null, audit.warnings());
  }

  static double errorLeftBy(Extension.Audit audit) {
    return audit.error() - Math.abs(audit.correction());
  }

  /** For findings that must be given without waiting for an {@link #audit}. */
  Checks unaudited() {
    return job.approximates()
        ? Checks.NONE.warning(List.of("the numerical error of the likelihood was not checked"))
        : Checks.NONE;
  }

  Findings findings(Method method, Checks checks, long began, @Nullable TimedOut cutShort) {
    Settings settings = job.settings();
    return new Findings(
        new Estimate(
            replicates,
            checks.warning(
                subject.conflicts(inputs.draws(PriorConflict.DRAWS), settings.limits()))),
        settings.with(method, settings.particles(), settings.resampling()),
        firstSteps,
        (System.nanoTime() - began) / 1e9,
        replicates.stream().allMatch(Replicate::allDied) ? lastDeath : null,
        cutShort);
  }
}
