package org.lockstep.inference.method;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.lockstep.inference.density.WeightedPoints;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.metropolis.Execution;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.tempering.ModelShape;
import org.lockstep.inference.tempering.Schedule;
import org.lockstep.inference.tempering.TemperingPilot;

/** Checks a guide's estimate by tempering. */
record TemperingCheck(Job job, ModelShape shape, TemperingPilot pilot, SearchRuns search)
    implements GuideCheck {
  private static final int RUNS = 8;

  /** So many standard errors of a gap fail the check. */
  private static final double DISAGREES = 4;

  /** For a slow model the pilot alone is the check, unless it raises a suspicion. */
  @Override
  public String doubt(Evidence estimate, ToDoubleFunction<Execution> unreached, double tolerated) {
    boolean suspicious = !GuideCheck.by(pilot).doubt(estimate, unreached, tolerated).isEmpty();
    if (!suspicious && shape.isSlow()) {
      return "";
    }
    Schedule schedule =
        pilot.schedule().marking(execution -> new double[] {unreached.applyAsDouble(execution)});
    int particles = Math.max(8, pilot.particles() / RUNS);
    if (search.room() < schedule.runs() * particles * RUNS) {
      return suspicious ? search.capped() : "";
    }
    List<RunOutcome> runs =
        search.aside(
            TemperedRoute.sized(job, particles).movedBy(schedule),
            RUNS,
            schedule.runs(),
            "checking the guide by tempering");
    Evidence tempered = Evidence.pool(runs.stream().mapToDouble(RunOutcome::logEvidence).toArray());
    // So few runs can agree by chance, so their error is not taken to be much below the usual one.
    double error =
        Math.max(
            tempered.standardError(),
            0.7 * Math.sqrt((double) schedule.levels().size() / particles / RUNS));
    WeightedPoints marks = RunOutcome.cloud(runs, (points, size) -> 0);
    return tempered.log() - estimate.log() > DISAGREES * Math.hypot(error, estimate.standardError())
            || (marks != null && marks.mean(mark -> mark[0]) > tolerated)
        ? "tempering found parts of the posterior that the guide had missed"
        : "";
  }
}
