package org.lockstep.inference.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.guide.ModelCost;
import org.lockstep.inference.guide.PilotRuns;
import org.lockstep.inference.smc.Guide;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.tempering.ModelShape;
import org.lockstep.support.TimedOut;
import org.lockstep.support.Words;

/**
 * Makes independent SMC runs, which share one guide or one schedule if they have any.
 *
 * @param guideSetup null unless a guide is to be learned
 */
record Replicates(BoundModel subject, Job job, @Nullable GuideSetup guideSetup)
    implements Inference {
  @Override
  public List<String> warnings() {
    return guideSetup == null || guideSetup.isGuided()
        ? job.warnings()
        : Stream.concat(
                job.warnings().stream(),
                Stream.of("no input has a prior and no value, so a learned guide does nothing"))
            .toList();
  }

  @Override
  public Findings run(long seed, int count, Scheduler scheduler, Listener listener) {
    long began = System.nanoTime();
    listener.progressed(0, count);
    Job guided =
        job.settings().method() == Method.TEMPERED
            ? job.movedBy(
                TemperedRoute.pilot(
                        job,
                        ModelShape.of(job, scheduler::checked).pilotParticles(),
                        seed,
                        scheduler,
                        listener,
                        Long.MAX_VALUE)
                    .schedule())
            : job.with(job.settings(), guide(seed, scheduler.batched(), listener));
    RunBatch batch = new RunBatch(subject, guided, count, SolverErrors.DRAWS);
    try {
      scheduler.run(
          IntStream.range(0, count)
              .mapToObj(replicate -> new Scheduler.Task(guided, seed, replicate))
              .toList(),
          (replicate, finished) -> {
            RunOutcome outcome = finished.orThrow();
            batch.add(outcome, finished.seconds());
            listener.drew(replicate + 1, outcome.logEvidence(), outcome.draws());
            listener.progressed(replicate + 1, count);
          });
      return batch.findings(
          job.settings().method(), Checks.of(batch.audit(scheduler)), began, null);
    } catch (TimedOut timeout) {
      if (batch.replicates.isEmpty()) {
        throw timeout;
      }
      String note =
          timeout.detail()
              + ", with "
              + batch.replicates.size()
              + " of "
              + Words.count(count, "replicate")
              + " finished. The figures are from those";
      return batch.findings(
          job.settings().method(), batch.unaudited().warning(List.of(note)), began, timeout);
    }
  }

  /** Pilots have the replicate numbers below zero. */
  private @Nullable Guide guide(long seed, Scheduler scheduler, Listener listener) {
    if (guideSetup == null || !guideSetup.isGuided()) {
      return null;
    }
    ModelCost cost = guideSetup.cost(scheduler);
    PilotRuns pilots = Objects.requireNonNull(guideSetup.pilots(cost));
    AtomicInteger made = new AtomicInteger();
    pilots.learn(
        guideSetup.pilotJob(job, cost),
        Long.MAX_VALUE,
        (pilot, runs) -> {
          listener.status(
              "learning the guide, " + Words.count(made.get(), "pilot run") + " so far");
          List<RunOutcome> outcomes = new ArrayList<>();
          scheduler.runTogether(
              Stream.generate(() -> new Scheduler.Task(pilot, seed, -made.incrementAndGet()))
                  .limit(runs)
                  .toList(),
              (index, finished) -> outcomes.add(finished.orThrow()));
          return outcomes;
        });
    listener.status("");
    GuideSetup.spread(pilots, job, scheduler);
    return pilots.frozen();
  }
}
