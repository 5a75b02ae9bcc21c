package org.lockstep.inference.method;

import java.util.List;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.EvidenceTails;
import org.lockstep.inference.guide.ModelCost;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.tempering.ExecutionGuide;
import org.lockstep.inference.tempering.ModelShape;
import org.lockstep.inference.tempering.Pilot;

/** Importance sampling from a guide that is fitted to the states of a pilot. */
final class GuidedRoute implements Route {
  private static final int FAIR_TRIAL = 2000;
  private static final int FEWEST_REFITS = 3;

  private final PrecisionPlan plan;
  private final Job job;
  private final ModelShape shape;
  private final GuideCheck check;
  private ExecutionGuide guide;
  private int refits;

  GuidedRoute(PrecisionPlan plan, Job job, ModelShape shape, Pilot pilot, GuideCheck check) {
    this.job = job;
    this.shape = shape;
    this.plan = plan;
    this.check = check;
    this.guide = ExecutionGuide.of(job, pilot.states(), shape);
  }

  @Override
  public long firstSize() {
    return new ModelCost(false, shape.steps()).particles();
  }

  @Override
  public Job job(int particles) {
    return TemperedRoute.sized(job, particles).movedBy(guide);
  }

  @Override
  public Method method() {
    return Method.IMPORTANCE;
  }

  @Override
  public boolean isGuided() {
    return true;
  }

  @Override
  public boolean isNoisy() {
    return false;
  }

  @Override
  public void learn(List<RunOutcome> runs) {
    guide = guide.refitted(runs);
    refits++;
  }

  @Override
  public boolean isHopeless(EvidenceTails tails, int particles) {
    return (guide.isPrior() || (particles >= FAIR_TRIAL && refits >= FEWEST_REFITS))
        && !tails.areLight();
  }

  @Override
  public String doubt(Evidence estimate, int runs, int particles) {
    ExecutionGuide checked = guide;
    return check.doubt(
        estimate,
        execution ->
            Math.min(1, Math.exp(checked.logWeight(execution) - estimate.log()) / runs / particles),
        plan.target() / 2);
  }
}
