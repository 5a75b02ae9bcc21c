package org.lockstep.inference.mcmc;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.inference.actors.Lanes;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.metropolis.Execution;
import org.lockstep.inference.prior.Point;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.tempering.TemperingPilot;
import org.lockstep.language.value.Value;
import org.lockstep.support.LimitReached;

/**
 * Runs chains side by side, one iteration of each at a time (Andrieu, Doucet and Holenstein, 2010).
 *
 * @param digest as for {@link org.lockstep.inference.estimate.Quantities}
 */
public record Pmmh(PmmhTarget target, ChainLength length, UnaryOperator<Value> digest) {
  public static final int DEFAULT_CHAINS = 4;
  private static final int RUNS_TO_TUNE = 8;
  private static final int RUNS_TO_ADVISE = 20;

  /** If the data teach fewer log units than this, a walk from the prior arrives by itself. */
  private static final double FAR = 8;

  public FinishedChains run(int count, long seed, Scheduler scheduler, ChainListener listener) {
    long began = System.nanoTime();
    LikelihoodEstimator estimator = new LikelihoodEstimator(target, scheduler);
    listener.progressed(0, length.total());
    List<List<Map<String, Value>>> starts = starts(count, seed, scheduler);
    List<PmmhChain> chains =
        IntStream.range(0, count)
            .mapToObj(i -> new PmmhChain(estimator, PmmhChain.key(seed, i), starts.get(i)))
            .toList();
    List<ChainRecorder> recorders =
        Stream.generate(
                () ->
                    new ChainRecorder(
                        target.program,
                        target.priors.names(),
                        name -> false,
                        length.iterations(),
                        digest))
            .limit(count)
            .toList();
    for (int done = 1; done <= length.total(); done++) {
      boolean warmingUp = done <= length.warmup();
      iterate(chains, estimator, warmingUp ? List.of() : recorders);
      if (!warmingUp) {
        int iteration = done - length.warmup();
        listener.drew(
            IntStream.range(0, count)
                .mapToObj(i -> recorders.get(i).add(i + 1, iteration, chains.get(i).state()))
                .toList());
      } else if (length.endsWindow(done)) {
        boolean last = done == length.warmup();
        chains.forEach(chain -> chain.endWindow(last ? 0 : chain.measureNoise(RUNS_TO_TUNE), last));
      }
      listener.progressed(done, length.total());
    }

    double[] noise =
        chains.stream().mapToDouble(chain -> chain.measureNoise(RUNS_TO_ADVISE)).toArray();
    return ChainRecorder.finish(
        recorders,
        i -> noise[i],
        target.job().settings().particles(),
        (System.nanoTime() - began) / 1e9);
  }

  /**
   * For each chain, some inputs of the posterior, if that lies far from the prior and tempering
   * finds it.
   */
  private List<List<Map<String, Value>>> starts(int count, long seed, Scheduler scheduler) {
    List<List<Map<String, Value>>> starts =
        Collections.synchronizedList(new ArrayList<>(Collections.nCopies(count, List.of())));
    Job job = target.atDraws();
    try (Lanes threads = new Lanes(count, scheduler)) {
      threads.run(
          chain -> {
            TemperingPilot pilot =
                TemperedStart.find(
                    job, PmmhChain.key(seed, chain), length.warmup(), threads::isClosed);
            if (pilot != null
                && pilot.hasArrived()
                && pilot.states().stream().mapToDouble(Execution::logWeight).average().orElseThrow()
                        - pilot.logEvidence()
                    > FAR) {
              starts.set(
                  chain, pilot.states().stream().map(state -> state.end().inputs()).toList());
            }
          });
    }
    return starts;
  }

  /** There are no recorders during warm-up. */
  private static void iterate(
      List<PmmhChain> chains, LikelihoodEstimator estimator, List<ChainRecorder> recorders) {
    List<LikelihoodEstimator.Request> proposals = chains.stream().map(PmmhChain::propose).toList();
    Iterator<LikelihoodEstimate> likelihoods =
        estimator
            .estimate(proposals.stream().filter(proposal -> proposal.point().isPossible()).toList())
            .iterator();
    for (int i = 0; i < chains.size(); i++) {
      Point point = proposals.get(i).point();
      LikelihoodEstimate likelihood = point.isPossible() ? likelihoods.next() : null;
      boolean accepted = chains.get(i).decide(point, likelihood, recorders.isEmpty());
      if (!recorders.isEmpty()) {
        recorders
            .get(i)
            .count(
                accepted,
                likelihood != null && likelihood.death() instanceof LimitReached limit
                    ? limit
                    : null);
        if (Double.isNaN(point.logPrior())) {
          recorders.get(i).countBeyondPrecision();
        }
      }
    }
  }
}
