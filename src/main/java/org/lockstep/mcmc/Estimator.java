package org.lockstep.mcmc;

import java.util.ArrayList;
import java.util.List;
import org.lockstep.distribution.RandomStream;
import org.lockstep.engine.Scheduler;
import org.lockstep.inference.Outcome;
import org.lockstep.source.LimitReached;
import org.lockstep.source.Problem;
import org.lockstep.value.Value;

/** Runs SMC at several points at once. */
record Estimator(Target target, Scheduler scheduler) {
  record Request(Point point, long seed) {}

  List<Estimate> estimate(List<Request> requests) {
    List<Estimate> estimates = new ArrayList<>();
    scheduler.runTogether(
        requests.stream()
            .map(request -> new Scheduler.Task(target.at(request.point.inputs()), request.seed, 0))
            .toList(),
        (index, finished) -> estimates.add(read(requests.get(index), finished)));
    return estimates;
  }

  private Estimate read(Request request, Scheduler.Finished finished) {
    Problem problem = finished.problem();
    if (problem instanceof LimitReached) {
      return new Estimate(Double.NEGATIVE_INFINITY, Value.Unit.UNIT, problem);
    } else if (problem != null) {
      throw problem.noting("with " + target.priors.describe(request.point.inputs()));
    }
    Outcome outcome = finished.orThrow();
    if (outcome.allDied()) {
      return new Estimate(
          outcome.logEvidence(),
          Value.Unit.UNIT,
          Problem.run(
              target.job().executable().position(outcome.narrowest().site()),
              "every particle has weight -inf here. Check that the model can produce the data, or raise --particles"));
    }
    return new Estimate(
        outcome.logEvidence(),
        outcome.draws().get(new RandomStream(request.seed).nextInt(outcome.draws().size())),
        null);
  }
}
