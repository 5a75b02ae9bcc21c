package org.lockstep.inference.mcmc;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.prior.Point;
import org.lockstep.inference.prior.Priors;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;
import org.lockstep.support.LimitReached;
import org.lockstep.support.Problem;

/**
 * One Markov chain. Its state is a point with the estimate made there, which is never made again.
 */
final class PmmhChain {
  private static final int STARTS_AT_ONCE = 8;
  private static final int MOST_STARTS = 1000;

  /** A start that reaches a limit has taken long to fail. */
  private static final int MOST_SLOW_STARTS = 16;

  private static final int DRAWS_FOR_SPREAD = 64;

  private record Held(Point point, LikelihoodEstimate estimate) {
    double logTarget() {
      return point.logPrior() + point.logJacobian() + estimate.log();
    }
  }

  private final Priors priors;
  private final LikelihoodEstimator estimator;
  private final RandomStream random;
  private final AdaptiveProposal proposal;
  private Held state;

  /** That of the random numbers of a run's chain, by any method. */
  static long key(long seed, int chain) {
    return RandomStream.derive(RandomStream.derive(1, seed), chain);
  }

  /**
   * Starts from some inputs of the {@code posterior}, or with none, from the likeliest of a few
   * prior draws.
   */
  PmmhChain(LikelihoodEstimator estimator, long key, List<Map<String, Value>> posterior) {
    this.priors = estimator.target().priors;
    this.estimator = estimator;
    this.random = new RandomStream(key);
    this.proposal =
        new AdaptiveProposal(
            priors.possibleDraws(DRAWS_FOR_SPREAD, random).stream().map(Point::u).toList());
    List<Point> arrived =
        posterior.stream()
            .map(inputs -> priors.of(inputs, random))
            .filter(Point::isPossible)
            .toList();
    Held near = null;
    if (arrived.size() >= STARTS_AT_ONCE) {
      proposal.fitTo(arrived.stream().map(Point::u).toList());
      near =
          likeliest(
              Sample.evenIndices(STARTS_AT_ONCE, arrived.size()).mapToObj(arrived::get).toList());
    }
    this.state = near != null && near.estimate.death() == null ? near : start();
  }

  private Held likeliest(List<Point> points) {
    List<LikelihoodEstimate> estimates =
        estimator.estimate(points.stream().map(this::request).toList());
    return IntStream.range(0, points.size())
        .mapToObj(i -> new Held(points.get(i), estimates.get(i)))
        .max(Comparator.comparingDouble(Held::logTarget))
        .orElseThrow();
  }

  private Held start() {
    for (int tried = STARTS_AT_ONCE; ; tried += STARTS_AT_ONCE) {
      Held best = likeliest(priors.possibleDraws(STARTS_AT_ONCE, random));
      Problem death = best.estimate.death();
      if (death == null) {
        return best;
      } else if (tried >= (death instanceof LimitReached ? MOST_SLOW_STARTS : MOST_STARTS)) {
        throw death.noting("at all " + tried + " starting points drawn from the priors");
      }
    }
  }

  private LikelihoodEstimator.Request request(Point point) {
    return new LikelihoodEstimator.Request(point, random.nextLong());
  }

  LikelihoodEstimator.Request propose() {
    return request(priors.at(proposal.from(state.point.u(), random)));
  }

  /** Accepts or rejects a proposal, which has no estimate if its prior rules it out. */
  boolean decide(Point point, @Nullable LikelihoodEstimate estimate, boolean warmingUp) {
    Held next = estimate == null ? null : new Held(point, estimate);
    boolean accepted = false;
    if (next != null && next.logTarget() - state.logTarget() > -random.exponential()) {
      state = next;
      accepted = true;
    }
    if (warmingUp) {
      proposal.learn(state.point.u(), accepted);
    }
    return accepted;
  }

  /** The sd of the log estimate here, from runs that take no part in the chain; inf if one dies. */
  double measureNoise(int runs) {
    Sample logs =
        new Sample(
            estimator
                .estimate(Stream.generate(() -> request(state.point)).limit(runs).toList())
                .stream()
                .mapToDouble(LikelihoodEstimate::log)
                .toArray());
    return Double.isFinite(logs.mean()) ? logs.sd() : Double.POSITIVE_INFINITY;
  }

  void endWindow(double noise, boolean last) {
    proposal.endWindow(noise, last);
  }

  ChainState state() {
    return new ChainState(
        state.point.inputs(),
        state.point.logPrior(),
        state.estimate.log(),
        state.estimate.result(),
        state.estimate.approximations());
  }
}
