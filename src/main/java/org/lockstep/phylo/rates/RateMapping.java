package org.lockstep.phylo.rates;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.phylo.pruning.HistoryMapper;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.support.Futures;

/**
 * Goes from draws of a model's parameters to the rates on a tree. The threads never change a
 * result, and an interrupt of the calling thread stops them.
 *
 * @param clades by name, the branch above each clade whose mean rates are wanted
 */
public record RateMapping(long seed, int threads, Map<String, Integer> clades) {
  /** Keeps these streams apart from those of the inference, which has the same seed. */
  private static final long STREAMS = -1L << 40;

  private static final int MOST_HISTORIES = 60_000;
  private static final int FEWEST_HISTORIES = 10_000;
  private static final int ROUGH_HISTORIES = 2_000;
  private static final int ROUGH_DRAWS = 200;
  private static final int ROUGH_BRANCHES = 1_000;

  /** In all histories together, as long as there are not too few of those. */
  private static final int BRANCHES = 20_000_000;

  private static final int SHIFTS = 2_000_000;

  /** With more histories than this for each draw, the draws' own noise is all that is left. */
  private static final int MOST_EACH = 20;

  private static final int GRIDS = 8;
  private static final int ROUGH_GRIDS = 2;

  private static final Meter INTERRUPTS =
      steps -> {
        if (Thread.currentThread().isInterrupted()) {
          throw new CancellationException();
        }
      };

  public RateMapping(long seed, int threads) {
    this(seed, threads, Map.of());
  }

  /**
   * Quick, and good enough to paint a tree by. It takes equally weighted calls to a likelihood
   * function. A larger tree's draws are dearer and differ less, so it uses fewer.
   */
  public RateMap rough(List<Extension.Call> draws) {
    BranchList tree = BranchList.of(draws.get(0).arguments().get(0));
    double share = Math.max(0.25, Math.min(1, (double) ROUGH_BRANCHES / tree.branches().size()));
    return map(
        tree,
        ParameterDraws.of(Sample.thin(draws, (int) (share * ROUGH_DRAWS))),
        (int) (share * ROUGH_HISTORIES),
        ROUGH_GRIDS);
  }

  RateMap careful(BranchList tree, ParameterDraws draws) {
    double wanted =
        Math.max(FEWEST_HISTORIES, Math.min(BRANCHES / tree.branches().size(), MOST_HISTORIES));
    wanted = Math.min(wanted, MOST_EACH * draws.size());
    if (draws instanceof ParameterDraws.Shifting shifting) {
      double eta = IntStream.range(0, draws.size()).mapToDouble(shifting::eta).average().orElse(0);
      wanted = Math.min(wanted, SHIFTS / (eta * tree.length()));
    } else if (draws instanceof ParameterDraws.OfProcess && draws.states().isEmpty()) {
      wanted = draws.size();
    }
    return map(tree, draws, (int) Math.max(ROUGH_HISTORIES, wanted), GRIDS);
  }

  /** At least so many histories, and as many for each draw. */
  RateMap map(BranchList tree, ParameterDraws draws, int histories, int grids) {
    int each = (histories + draws.size() - 1) / draws.size();
    List<RateMap.State> states = draws.states();
    RateTally total = new RateTally(tree, each * draws.size(), states.size());
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      Deque<Future<RateTally>> parts = new ArrayDeque<>();
      for (ParameterDraws.Share share : draws.shares(grids)) {
        parts.add(
            pool.submit(
                () -> tally(new RateTally(tree, each * draws.size(), states.size()), share, each)));
      }
      while (!parts.isEmpty()) {
        total.merge(Futures.await(parts.remove()));
      }
    } finally {
      pool.shutdownNow();
    }
    return total.finish(draws instanceof ParameterDraws.Shifting, states, clades);
  }

  private RateTally tally(RateTally tally, ParameterDraws.Share share, int each) {
    RandomStream random =
        new RandomStream(RandomStream.derive(seed, STREAMS + share.draws().get(0)));
    IntFunction<HistoryMapper> mappers = share.opening().open(random, INTERRUPTS);
    for (int draw : share.draws()) {
      HistoryMapper mapper = mappers.apply(draw);
      for (int i = 0; i < each; i++) {
        INTERRUPTS.spend(0);
        tally.add(draw * each + i, mapper, random);
      }
    }
    return tally;
  }
}
