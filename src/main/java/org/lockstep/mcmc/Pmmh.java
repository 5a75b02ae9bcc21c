package org.lockstep.mcmc;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.distribution.RandomStream;
import org.lockstep.engine.Scheduler;

/**
 * Runs chains side by side, one iteration of each at a time (Andrieu, Doucet and Holenstein, 2010).
 */
public final class Pmmh {
  public static final int DEFAULT_CHAINS = 4;

  private static final int RUNS_TO_TUNE = 8;
  private static final int RUNS_TO_ADVISE = 20;

  /** Hears from a run, on the calling thread. */
  public interface Listener {
    /** Called with every chain's draw, after each iteration that follows the warm-up. */
    default void drew(List<Draw> draws) {}

    default void progressed(int done, int total) {}
  }

  private Pmmh() {}

  public static Traces run(
      Target target, Length length, int count, long seed, Scheduler scheduler, Listener listener) {
    Estimator estimator = new Estimator(target, scheduler);
    Traces traces = new Traces(count, length);
    listener.progressed(0, length.total());
    List<Chain> chains =
        IntStream.range(0, count)
            .mapToObj(
                i -> new Chain(estimator, RandomStream.derive(RandomStream.derive(1, seed), i)))
            .toList();
    for (int done = 1; done <= length.total(); done++) {
      boolean warmingUp = done <= length.warmup();
      iterate(chains, estimator, warmingUp ? null : traces);
      if (!warmingUp) {
        int iteration = done - length.warmup();
        List<Draw> draws =
            IntStream.range(0, count).mapToObj(i -> chains.get(i).draw(i + 1, iteration)).toList();
        draws.forEach(traces::add);
        listener.drew(draws);
      } else if (length.endsWindow(done)) {
        boolean last = done == length.warmup();
        chains.forEach(chain -> chain.endWindow(last ? 0 : chain.measureNoise(RUNS_TO_TUNE), last));
      }
      listener.progressed(done, length.total());
    }
    traces.noise =
        Math.sqrt(
            chains.stream()
                    .mapToDouble(chain -> Math.pow(chain.measureNoise(RUNS_TO_ADVISE), 2))
                    .sum()
                / count);
    return traces;
  }

  /** There are no traces to count proposals in during warm-up. */
  private static void iterate(List<Chain> chains, Estimator estimator, @Nullable Traces traces) {
    List<Estimator.Request> proposals = chains.stream().map(Chain::propose).toList();
    Iterator<Estimate> estimates =
        estimator
            .estimate(proposals.stream().filter(proposal -> proposal.point().isPossible()).toList())
            .iterator();
    for (int i = 0; i < chains.size(); i++) {
      Point point = proposals.get(i).point();
      Estimate estimate = point.isPossible() ? estimates.next() : null;
      boolean accepted = chains.get(i).decide(point, estimate, traces == null);
      if (traces != null) {
        traces.count(point, estimate, accepted);
      }
    }
  }
}
