package org.lockstep.inference.method;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.EvidenceTails;
import org.lockstep.inference.guide.ModelCost;
import org.lockstep.inference.guide.PilotRuns;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.RunOutcome;

/**
 * SMC that pauses at the model's own weights, with a learned guide for the inputs if it has any.
 */
final class FilterRoute implements Route {
  private static final String CHECKING = "checking the guide";
  private static final int FAIR_TRIAL = 8000;
  private static final double HOPELESS_GROWTH = 16;

  /**
   * A second guide gets a few more refits than the first had, and its runs may be a little noisier.
   */
  private static final int SPARE_TRIES = 2;

  private static final double NEARLY_LIGHT = 4;

  private final PrecisionPlan plan;
  private final BoundModel subject;
  private final GuideSetup guideSetup;
  private final SearchRuns search;
  private final ModelCost cost;
  private final @Nullable PilotRuns pilots;
  private final Function<Evidence, String> tempering;
  private Job job;
  private int refits;

  /** {@code tempering} checks an estimate by that method, where the model suits it. */
  FilterRoute(
      PrecisionPlan plan,
      BoundModel subject,
      GuideSetup guideSetup,
      SearchRuns search,
      Function<Evidence, String> tempering) {
    this.tempering = tempering;
    this.plan = plan;
    this.subject = subject;
    this.guideSetup = guideSetup;
    this.search = search;
    cost = guideSetup.cost(search.scheduler);
    search.allow(cost.usualEffort());
    job = subject.job(plan.settings());
    job = plan.filter() == null ? guideSetup.pilotJob(job, cost) : job;
    pilots = guideSetup.pilots(cost);
    if (pilots != null) {
      pilots.learn(
          guideSetup.pilotJob(job, cost),
          search.room() / 2,
          (pilot, runs) ->
              search.extend(search.new Stage(pilot, this), runs, "learning the guide"));
      GuideSetup.spread(pilots, job, search.scheduler);
    }
  }

  @Override
  public long firstSize() {
    return cost.particles();
  }

  @Override
  public Job job(int particles) {
    return job.with(
        job.settings().with(method(), particles, plan.settings().resampling()),
        pilots == null ? null : pilots.pilot());
  }

  @Override
  public Method method() {
    return job.settings().method();
  }

  @Override
  public boolean isGuided() {
    return guideSetup.isGuided();
  }

  @Override
  public boolean isNoisy() {
    return cost.simulates();
  }

  @Override
  public void learn(List<RunOutcome> runs) {
    if (pilots != null) {
      pilots.refit(runs);
    }
    if (plan.filter() == null
        && cost.simulates()
        && refits > 0
        && runs.stream().anyMatch(RunOutcome::allDied)) {
      job = subject.job(job.settings().with(Method.ALIVE, 1, Resampling.DEFAULT));
    }
    refits++;
  }

  @Override
  public boolean isHopeless(EvidenceTails tails, int particles) {
    return particles >= FAIR_TRIAL
        && Double.isFinite(tails.sd())
        && tails.growthNeeded() > HOPELESS_GROWTH;
  }

  /**
   * A second guide is learned from nothing, and must do as well. If the first missed modes, the
   * second tends to find others.
   */
  @Override
  public String doubt(Evidence estimate, int runs, int particles) {
    PilotRuns second = guideSetup.pilots(cost);
    if (pilots == null || second == null) {
      return "";
    }
    second.learn(
        guideSetup.pilotJob(job, cost),
        search.room() / 2,
        (pilot, count) -> search.aside(pilot, count, 1, CHECKING));
    for (int tries = 0; tries < refits + SPARE_TRIES; tries++) {
      if (search.room() < (long) PilotRuns.RUNS * particles) {
        return search.capped();
      }
      Job large = job(particles);
      List<RunOutcome> outcomes =
          search.aside(large.with(large.settings(), second.pilot()), PilotRuns.RUNS, 1, CHECKING);
      EvidenceTails tails =
          new EvidenceTails(
              outcomes.stream()
                  .map(run -> subject.summarise(large, run, 0, SearchRuns.MOST_RUNS))
                  .toList());
      second.refit(outcomes);
      if (tails.growthNeeded() <= NEARLY_LIGHT) {
        return pilots.missedOf(second, (double) runs * particles) > plan.target() / 2
            ? "a second guide found parts of the posterior that the first had missed"
            : tempering.apply(estimate);
      }
    }
    return "a second guide could not repeat what the first had found";
  }
}
