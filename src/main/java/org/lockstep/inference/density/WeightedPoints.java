package org.lockstep.inference.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Evidence;

/** Weighted points that stand for a distribution. The weights sum to 1. */
public final class WeightedPoints {
  /** A fit gains little from more. */
  private static final int MOST_POINTS = 1500;

  public final double[][] points;
  final double[] weights;

  private WeightedPoints(double[][] points, double[] weights) {
    this.points = points;
    this.weights = weights;
  }

  /**
   * Raises the weights to the highest power, at most 1, that leaves them worth so many points. That
   * stands for a distribution part of the way from the one that drew them to the posterior.
   */
  public static WeightedPoints tempered(
      List<double[]> points, double[] logWeights, double leastSize) {
    double power = Evidence.highestPower(logWeights, leastSize);
    double[] logs = Arrays.stream(logWeights).map(log -> power * log).toArray();
    double total = Evidence.logSum(logs);
    return thinned(points, Arrays.stream(logs).map(log -> Math.exp(log - total)).toArray());
  }

  public static WeightedPoints equal(List<double[]> points) {
    return tempered(points, new double[points.size()], 0);
  }

  /** Each counts by its effective size. */
  public static WeightedPoints merge(List<WeightedPoints> clouds) {
    double total = clouds.stream().mapToDouble(WeightedPoints::size).sum();
    return thinned(
        clouds.stream().flatMap(cloud -> Arrays.stream(cloud.points)).toList(),
        clouds.stream()
            .flatMapToDouble(
                cloud -> {
                  double share = cloud.size() / total;
                  return Arrays.stream(cloud.weights).map(weight -> weight * share);
                })
            .toArray());
  }

  /** Systematic resampling, with a point's copies kept as one. */
  private static WeightedPoints thinned(List<double[]> points, double[] weights) {
    List<double[]> kept = new ArrayList<>();
    DoubleStream.Builder shares = DoubleStream.builder();
    double sum = 0;
    long taken = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i];
      long due = Math.round(sum * MOST_POINTS);
      if (due > taken) {
        kept.add(points.get(i));
        shares.add((double) (due - taken) / MOST_POINTS);
        taken = due;
      }
    }
    return new WeightedPoints(kept.toArray(double[][]::new), shares.build().toArray());
  }

  /** How many equally weighted points it is worth. */
  public double size() {
    return 1 / Arrays.stream(weights).map(weight -> weight * weight).sum();
  }

  public int dimension() {
    return points[0].length;
  }

  public double mean(ToDoubleFunction<double[]> figure) {
    return IntStream.range(0, points.length)
        .mapToDouble(i -> weights[i] * figure.applyAsDouble(points[i]))
        .sum();
  }
}
