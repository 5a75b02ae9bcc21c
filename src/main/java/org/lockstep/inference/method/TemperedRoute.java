package org.lockstep.inference.method;

import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.tempering.Schedule;
import org.lockstep.inference.tempering.TemperingPilot;
import org.lockstep.language.distribution.RandomStream;

/**
 * Tempered runs. They share their moves but no particles, so each finds the modes for itself.
 *
 * @param floor a value that the evidence has been shown to reach, or {@code -inf}
 */
record TemperedRoute(Job job, Schedule schedule, double floor) implements Route {
  private static final int FEWEST_PARTICLES = 16;

  /** It stops early once it has run the model so often. */
  static TemperingPilot pilot(
      Job job,
      int particles,
      long seed,
      Scheduler scheduler,
      Inference.Listener listener,
      long mostRuns) {
    listener.status("choosing the steps of tempering");
    TemperingPilot pilot =
        TemperingPilot.run(
            job,
            RandomStream.derive(2, seed),
            particles,
            scheduler,
            soFar -> soFar.runs() < mostRuns);
    listener.status("");
    return pilot;
  }

  static Job sized(Job job, int particles) {
    return job.with(
        job.settings().with(Method.TEMPERED, particles, job.settings().resampling()), null);
  }

  @Override
  public long firstSize() {
    return Math.max(FEWEST_PARTICLES, schedule.levels().size());
  }

  @Override
  public Job job(int particles) {
    return sized(job, particles).movedBy(schedule);
  }

  @Override
  public Method method() {
    return Method.TEMPERED;
  }

  @Override
  public boolean isGuided() {
    return false;
  }

  @Override
  public long cost() {
    return schedule.runs();
  }

  @Override
  public boolean isNoisy() {
    return true;
  }

  @Override
  public String doubt(Evidence estimate, int runs, int particles) {
    return floor > estimate.log() + 3 * estimate.standardError()
        ? "tempering gives less evidence than another method has already found"
        : "";
  }
}
