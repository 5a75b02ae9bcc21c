package org.lockstep.inference.guide;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.language.distribution.RandomStream;

/** A mixture of {@link MultivariateT}s, which can follow several modes or a skewed one. */
final class StudentMixture {
  private static final int MOST = 6;
  private static final int STEPS = 12;

  /** How much wider than its fit a guide is. */
  private static final double WIDENING = 1.3;

  /** The weight that a guide shares out equally, so that a small mode is still explored. */
  private static final double EQUAL_SHARE = 0.15;

  private final List<MultivariateT> components;
  private final double[] weights;

  private StudentMixture(List<MultivariateT> components, double[] weights) {
    this.components = components;
    this.weights = weights;
  }

  static StudentMixture of(MultivariateT only) {
    return new StudentMixture(List.of(only), new double[] {1});
  }

  /** Adds components for as long as that improves Schwarz's criterion. */
  static StudentMixture fit(WeightedPoints cloud, StudentMixture earlier) {
    double[] mean =
        IntStream.range(0, cloud.dimension())
            .mapToDouble(i -> cloud.mean(point -> point[i]))
            .toArray();
    StudentMixture best = of(earlier.nearest(mean).moved(mean, 1)).improved(cloud, earlier);
    while (best.components.size() < MOST) {
      StudentMixture current = best;
      StudentMixture larger =
          best.seeds(cloud)
              .map(seed -> current.plus(seed).improved(cloud, earlier))
              .max(Comparator.comparingDouble(mixture -> mixture.score(cloud)))
              .orElseThrow();
      if (larger.components.size() <= best.components.size()
          || !(larger.score(cloud) > best.score(cloud))) {
        break;
      }
      best = larger;
    }
    return best;
  }

  /** Where a component may be missing: at the least, the middling and the most likely point. */
  private Stream<double[]> seeds(WeightedPoints cloud) {
    List<double[]> points =
        Arrays.stream(cloud.points)
            .map(point -> Map.entry(logDensity(point), point))
            .sorted(Map.Entry.comparingByKey())
            .map(Map.Entry::getValue)
            .toList();
    return Stream.of(0, points.size() / 2, points.size() - 1).map(points::get);
  }

  private StudentMixture plus(double[] seed) {
    return new StudentMixture(
        Stream.concat(components.stream(), Stream.of(nearest(seed).moved(seed, 0.3))).toList(),
        DoubleStream.concat(
                Arrays.stream(weights).map(weight -> 0.8 * weight), DoubleStream.of(0.2))
            .toArray());
  }

  private StudentMixture improved(WeightedPoints cloud, StudentMixture earlier) {
    StudentMixture mixture = this;
    for (int step = 0; step < STEPS; step++) {
      mixture = mixture.step(cloud, earlier);
    }
    return mixture;
  }

  private StudentMixture step(WeightedPoints cloud, StudentMixture earlier) {
    double[][] shares = new double[components.size()][cloud.points.length];
    for (int i = 0; i < cloud.points.length; i++) {
      double[] logs = logTerms(cloud.points[i]);
      double total = Evidence.logSum(logs);
      for (int k = 0; k < logs.length; k++) {
        shares[k][i] = cloud.weights[i] * Math.exp(logs[k] - total);
      }
    }
    double[] totals =
        Arrays.stream(shares).mapToDouble(share -> Arrays.stream(share).sum()).toArray();
    int[] kept = IntStream.range(0, totals.length).filter(k -> totals[k] > 1e-6).toArray();
    double total = Arrays.stream(kept).mapToDouble(k -> totals[k]).sum();
    return new StudentMixture(
        Arrays.stream(kept)
            .mapToObj(
                k ->
                    components
                        .get(k)
                        .toward(cloud.points, shares[k], earlier.nearest(components.get(k).centre)))
            .toList(),
        Arrays.stream(kept).mapToDouble(k -> totals[k] / total).toArray());
  }

  private double score(WeightedPoints cloud) {
    return cloud.size() * cloud.mean(this::logDensity)
        - parameters() * Math.log(1 + cloud.size()) / 2;
  }

  double parameters() {
    int size = components.get(0).centre.length;
    return components.size() * (size + 1) * (size + 2) / 2.0 - 1;
  }

  private MultivariateT nearest(double[] u) {
    return Collections.max(
        components, Comparator.comparingDouble(component -> component.logDensity(u)));
  }

  /** The fit, made safe to draw from. */
  StudentMixture widened() {
    return new StudentMixture(
        components.stream().map(component -> component.moved(component.centre, WIDENING)).toList(),
        Arrays.stream(weights)
            .map(weight -> (1 - EQUAL_SHARE) * weight + EQUAL_SHARE / weights.length)
            .toArray());
  }

  private double[] logTerms(double[] u) {
    double[] logs = new double[weights.length];
    Arrays.setAll(logs, k -> Math.log(weights[k]) + components.get(k).logDensity(u));
    return logs;
  }

  double logDensity(double[] u) {
    return Evidence.logSum(logTerms(u));
  }

  double[] draw(RandomStream random) {
    double rest = random.nextDouble();
    int k = 0;
    while (k < weights.length - 1 && rest >= weights[k]) {
      rest -= weights[k++];
    }
    return components.get(k).draw(random);
  }
}
