package org.lockstep.inference.mcmc;

import java.util.ArrayList;
import java.util.List;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.prior.Point;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.support.LimitReached;
import org.lockstep.support.Problem;

/** Runs SMC at several points at once. */
record LikelihoodEstimator(PmmhTarget target, Scheduler scheduler) {
  record Request(Point point, long seed) {}

  List<LikelihoodEstimate> estimate(List<Request> requests) {
    List<LikelihoodEstimate> estimates = new ArrayList<>();
    scheduler.runTogether(
        requests.stream()
            .map(request -> new Scheduler.Task(target.at(request.point.inputs()), request.seed, 0))
            .toList(),
        (index, finished) -> estimates.add(read(requests.get(index), finished)));
    return estimates;
  }

  private LikelihoodEstimate read(Request request, Scheduler.Finished finished) {
    Problem problem = finished.problem();
    if (problem instanceof LimitReached) {
      return LikelihoodEstimate.zero(problem);
    } else if (problem != null) {
      throw problem.noting("with " + target.priors.describe(request.point.inputs()));
    }
    RunOutcome outcome = finished.orThrow();
    if (outcome.allDied()) {
      return LikelihoodEstimate.zero(outcome.death(target.job()));
    }
    return new LikelihoodEstimate(
        outcome.logEvidence(),
        outcome.draws().get(new RandomStream(request.seed).nextInt(outcome.draws().size())),
        outcome.approximations().stream().findFirst().orElse(List.of()),
        null);
  }
}
