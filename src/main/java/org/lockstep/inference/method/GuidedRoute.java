package org.lockstep.inference.method;

import java.util.List;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.EvidenceTails;
import org.lockstep.inference.guide.ModelCost;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.tempering.ExecutionGuide;

/**
 * Importance sampling from a guide that is fitted to a tempering pilot, and checked by tempered
 * runs.
 */
final class GuidedRoute implements Route {
  private static final int FAIR_TRIAL = 2000;
  private static final int FEWEST_REFITS = 3;

  private final PrecisionPlan plan;
  private final TemperingCheck check;
  private ExecutionGuide guide;
  private int refits;

  GuidedRoute(PrecisionPlan plan, TemperingCheck check) {
    this.plan = plan;
    this.check = check;
    this.guide = ExecutionGuide.of(check.job(), check.pilot().states(), check.isSlow());
  }

  @Override
  public long firstSize() {
    return new ModelCost(false, check.shape().steps()).particles();
  }

  @Override
  public Job job(int particles) {
    return TemperedRoute.sized(check.job(), particles).movedBy(guide);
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
