package org.lockstep.inference.estimate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * A summary of a model's result, by the names of {@link Quantities}.
 *
 * @param omitted the parts of the result that have no summary
 */
public record Posterior(
    Map<String, Marginal> numbers, Map<String, Categories> strings, List<String> omitted) {
  public static final Posterior NONE = new Posterior(Map.of(), Map.of(), List.of());

  /** Runs keep their exact moments, but only about this many draws of a quantity between them. */
  private static final int POINTS_IN_ALL = 2_000_000;

  /** Beyond this many quantities, each keeps fewer. */
  private static final int FULL_QUANTITIES = 8;

  /** Keeps few enough points that so many runs can be held at once. */
  public Posterior thinnedFor(int runs) {
    int most = Math.max(16, POINTS_IN_ALL / runs / Math.max(1, numbers.size() / FULL_QUANTITIES));
    Map<String, Marginal> thinned = new LinkedHashMap<>();
    numbers.forEach((name, marginal) -> thinned.put(name, marginal.thinned(most)));
    return new Posterior(thinned, strings, omitted);
  }

  /** Weighs each run's posterior. A weight of zero leaves it out. */
  public static Posterior pool(List<Posterior> runs, double[] logWeights) {
    double logTotal = Evidence.logSum(logWeights);
    Map<String, PooledQuantity<Marginal>> numbers = new LinkedHashMap<>();
    Map<String, PooledQuantity<Categories>> strings = new LinkedHashMap<>();
    for (int i = 0; i < runs.size(); i++) {
      double weight = Math.exp(logWeights[i] - logTotal);
      if (weight > Double.MIN_NORMAL) {
        runs.get(i)
            .numbers
            .forEach((name, part) -> mixture(numbers, name).add(part, weight * part.share()));
        runs.get(i)
            .strings
            .forEach((name, part) -> mixture(strings, name).add(part, weight * part.share()));
      }
    }
    Posterior pooled =
        new Posterior(
            new LinkedHashMap<>(),
            new LinkedHashMap<>(),
            runs.stream().flatMap(run -> run.omitted.stream()).distinct().toList());
    numbers.forEach((name, parts) -> pooled.numbers.put(name, Marginal.pool(parts)));
    strings.forEach((name, parts) -> pooled.strings.put(name, Categories.pool(parts)));
    return pooled;
  }

  private static <T> PooledQuantity<T> mixture(Map<String, PooledQuantity<T>> all, String name) {
    return all.computeIfAbsent(name, key -> new PooledQuantity<>());
  }

  /** Each quantity's share and worth, whatever its type. */
  Map<String, Double> each(
      ToDoubleFunction<Marginal> ofNumber, ToDoubleFunction<Categories> ofString) {
    Map<String, Double> figures = new LinkedHashMap<>();
    strings.forEach((name, categories) -> figures.put(name, ofString.applyAsDouble(categories)));
    numbers.forEach((name, marginal) -> figures.put(name, ofNumber.applyAsDouble(marginal)));
    return figures;
  }
}
