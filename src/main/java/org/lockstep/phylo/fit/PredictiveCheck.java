package org.lockstep.phylo.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.distribution.RandomStream;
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

  private record Outcome(End end, Optional<TreeShape> shape) {}

  /**
   * Simulates trees of the real one's age, and sets it against them.
   *
   * @param model one of the nine plain names
   * @param draws equally weighted joint draws from the posterior
   */
  public Fit fit(Value tree, double rho, String model, List<Map<String, Double>> draws) {
    TreeShape real = TreeShape.of(tree);
    double age = Splits.ages(tree)[0];
    int count = Math.max(FEWEST_TREES, Math.min(TIPS_IN_ALL / real.tips(), MOST_TREES));
    int mostTips = Math.max(LEAST_LIMIT, LARGER * real.tips());
    Bounds bounds = new Bounds(mostTips, (long) EVENTS_PER_TIP * mostTips);
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<Future<Outcome>> pending = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        Map<String, Double> draw = draws.get(i * draws.size() / count);
        RandomStream random = new RandomStream(RandomStream.derive(seed, STREAMS + i));
        pending.add(
            pool.submit(
                () -> {
                  ForwardRun history = ForwardRun.of(model, draw, age, rho, bounds, random);
                  return new Outcome(
                      history.end(), history.tree().map(SimulatedNode::value).map(TreeShape::of));
                }));
      }
      return summarise(real, age, pending.stream().map(Futures::await).toList(), mostTips);
    } finally {
      pool.shutdownNow();
    }
  }

  private static Fit summarise(TreeShape real, double age, List<Outcome> outcomes, int mostTips) {
    List<TreeShape> shapes = outcomes.stream().flatMap(outcome -> outcome.shape.stream()).toList();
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
        Map.of(
            Fit.Statistic.TIPS, new Fit.Check(real.tips(), new Sample(tips.toArray())),
            Fit.Statistic.GAMMA, check(real, shapes, TreeShape::gamma),
            Fit.Statistic.IMBALANCE, check(real, shapes, TreeShape::imbalance)),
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
