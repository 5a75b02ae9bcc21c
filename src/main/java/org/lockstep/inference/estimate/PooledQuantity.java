package org.lockstep.inference.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One quantity as several runs saw it, each with a weight. */
final class PooledQuantity<T> {
  private final List<T> items = new ArrayList<>();
  private final List<Double> weights = new ArrayList<>();
  private double share;

  /** Over all quantities' runs, the weights sum to at most 1. */
  void add(T item, double weight) {
    items.add(item);
    weights.add(weight);
    share += weight;
  }

  List<T> items() {
    return items;
  }

  /** The posterior probability that the result has this quantity. */
  double share() {
    return Math.min(1, share);
  }

  /** Among the runs that have the quantity, so that these sum to 1. */
  double weight(int index) {
    return weights.get(index) / share;
  }

  double mean(ToDoubleFunction<T> figure) {
    double first = figure.applyAsDouble(items.get(0));
    return items.stream().allMatch(item -> figure.applyAsDouble(item) == first)
        ? first
        : IntStream.range(0, items.size())
            .mapToDouble(i -> weight(i) * figure.applyAsDouble(items.get(i)))
            .sum();
  }

  /** The variance of a weighted mean is the sum of squared weights, each over its run's worth. */
  double worth(ToDoubleFunction<T> worth) {
    return 1
        / IntStream.range(0, items.size())
            .mapToDouble(i -> weight(i) * weight(i) / worth.applyAsDouble(items.get(i)))
            .sum();
  }
}
