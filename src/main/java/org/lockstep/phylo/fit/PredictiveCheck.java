package org.lockstep.phylo.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.simulate.ForwardRun;
import org.lockstep.phylo.simulate.ForwardRun.Bounds;
import org.lockstep.phylo.simulate.ForwardRun.End;
import org.lockstep.phylo.simulate.SimulatedNode;
import org.lockstep.phylo.tree.Splits;
import org.lockstep.support.Futures;

/** Simulates trees from a posterior, to judge its {@link Fit}. The threads change no result. */
public record PredictiveCheck(long seed, int threads) {
  /** Keeps these streams apart from others that have the same seed. */
  private static final long STREAMS = -1L << 41;

  private static final int MOST_TREES = 1000;
  private static final int FEWEST_TREES = 200;
  private static final int TIPS_IN_ALL = 1_000_000;

  /** The size limit is this many times the real tree's size, and at least the next. */
  private static final int LARGER = 10;

  private static final int LEAST_LIMIT = 1000;
  private static final int EVENTS_PER_TIP = 200;

  /**
   * How many trees of about the real one's size are wanted, and what may be spent on finding them.
   */
  private static final int ALIKE_TREES = 500;

  private static final long EVENTS_IN_ALL = 40_000_000;
  private static final int MOST_ROUNDS = 200;

  private record Outcome(End end, Optional<TreeShape> shape, long events) {}

  /** Sets a tree against those of some equally weighted calls to a likelihood function on it. */
  public Fit fit(List<Extension.Call> draws) {
    Value tree = draws.get(0).arguments().get(0);
    TreeShape real = TreeShape.of(tree);
    int count =
        Math.max(FEWEST_TREES, Math.min(TIPS_IN_ALL / Math.max(1, real.tips()), MOST_TREES));
    int mostTips = Math.max(LEAST_LIMIT, LARGER * real.tips());
    IntPredicate isAlike =
        tips -> tips <= Fit.ALIKE * real.tips() && real.tips() <= Fit.ALIKE * tips;
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<Outcome> any =
          simulate(
              pool,
              draws,
              0,
              count,
              new Bounds(mostTips, (long) EVENTS_PER_TIP * mostTips),
              tips -> true);
      List<TreeShape> alike =
          new ArrayList<>(
              shapes(any).stream().filter(shape -> isAlike.test(shape.tips())).toList());
      Bounds near = new Bounds((int) (Fit.ALIKE * real.tips()), (long) EVENTS_PER_TIP * mostTips);
      long events = 0;
      for (int round = 1;
          round <= MOST_ROUNDS
              && alike.size() < Math.min(ALIKE_TREES, count)
              && events < EVENTS_IN_ALL;
          round++) {
        List<Outcome> more = simulate(pool, draws, round, count, near, isAlike);
        alike.addAll(shapes(more));
        events += more.stream().mapToLong(Outcome::events).sum();
      }
      return summarise(real, Splits.ages(tree)[0], any, alike, mostTips);
    } finally {
      pool.shutdownNow();
    }
  }

  private List<Outcome> simulate(
      ExecutorService pool,
      List<Extension.Call> draws,
      int round,
      int count,
      Bounds bounds,
      IntPredicate wanted) {
    List<Future<Outcome>> pending = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Extension.Call draw = draws.get((i * draws.size() / count + round) % draws.size());
      RandomStream random =
          new RandomStream(RandomStream.derive(seed, STREAMS + (long) round * count + i));
      pending.add(
          pool.submit(
              () -> {
                ForwardRun run = ForwardRun.of(draw, bounds, random);
                return new Outcome(
                    run.end(),
                    run.tree()
                        .filter(tree -> wanted.test(run.livingTips()))
                        .map(SimulatedNode::value)
                        .map(TreeShape::of),
                    run.events());
              }));
    }
    return pending.stream().map(Futures::await).toList();
  }

  private static List<TreeShape> shapes(List<Outcome> outcomes) {
    return outcomes.stream().flatMap(outcome -> outcome.shape.stream()).toList();
  }

  /** Moves each tree's figure to the real tree's size, along the line that fits them best. */
  private static Fit.Check atOneSize(
      TreeShape real, List<TreeShape> alike, ToDoubleFunction<TreeShape> figure) {
    List<TreeShape> shapes =
        alike.stream().filter(shape -> !Double.isNaN(figure.applyAsDouble(shape))).toList();
    double mean = shapes.stream().mapToDouble(TreeShape::tips).average().orElse(0);
    double squares = shapes.stream().mapToDouble(shape -> Math.pow(shape.tips() - mean, 2)).sum();
    double slope =
        squares == 0
            ? 0
            : shapes.stream()
                    .mapToDouble(shape -> (shape.tips() - mean) * figure.applyAsDouble(shape))
                    .sum()
                / squares;
    return check(
        real, shapes, shape -> figure.applyAsDouble(shape) + slope * (real.tips() - shape.tips()));
  }

  private static Fit summarise(
      TreeShape real, double age, List<Outcome> outcomes, List<TreeShape> alike, int mostTips) {
    List<TreeShape> shapes = shapes(outcomes);
    int tooLarge = count(outcomes, End.TOO_LARGE);
    DoubleStream tips =
        DoubleStream.concat(
            shapes.stream().mapToDouble(TreeShape::tips),
            DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(tooLarge));
    return new Fit(
        age,
        outcomes.size(),
        mostTips,
        tooLarge,
        count(outcomes, End.TOO_LONG),
        count(outcomes, End.IMPOSSIBLE),
        alike.size(),
        Map.of(
            Fit.Statistic.TIPS, new Fit.Check(real.tips(), new Sample(tips.toArray())),
            Fit.Statistic.GAMMA, atOneSize(real, alike, TreeShape::gamma),
            Fit.Statistic.IMBALANCE, atOneSize(real, alike, TreeShape::imbalance)),
        IntStream.range(0, TreeShape.TIMES)
            .mapToObj(time -> check(real, shapes, shape -> shape.lineages().get(time)))
            .map(
                at ->
                    new Fit.Band(
                        at.observed(),
                        at.simulated().quantile(Fit.TAIL),
                        at.simulated().quantile(0.5),
                        at.simulated().quantile(1 - Fit.TAIL)))
            .toList());
  }

  private static int count(List<Outcome> outcomes, End end) {
    return (int) outcomes.stream().filter(outcome -> outcome.end == end).count();
  }

  private static Fit.Check check(
      TreeShape real, List<TreeShape> shapes, ToDoubleFunction<TreeShape> figure) {
    return new Fit.Check(
        figure.applyAsDouble(real),
        new Sample(shapes.stream().mapToDouble(figure).filter(x -> !Double.isNaN(x)).toArray()));
  }
}
