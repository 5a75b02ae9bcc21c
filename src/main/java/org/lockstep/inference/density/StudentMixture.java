package org.lockstep.inference.density;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.distribution.RandomStream;

/** A mixture of {@link MultivariateT}s, which can follow several modes or a skewed one. */
public final class StudentMixture {

  private static final int STEPS = 12;
  private static final int SHARPENING_STEPS = 3;
  private static final int MOST_COMPONENTS = 8;
  private static final int MOST_POINTS = 700;
  private static final int POINTS_PER_PARAMETER = 4;

  /** The weight that a guide shares out equally, so that a small mode is still explored. */
  private static final double EQUAL_SHARE = 0.15;

  private final List<MultivariateT> components;
  private final double[] weights;

  private StudentMixture(List<MultivariateT> components, double[] weights) {
    this.components = components;
    this.weights = weights;
  }

  public static StudentMixture of(MultivariateT only) {
    return new StudentMixture(List.of(only), new double[] {1});
  }

  /** Fitted to equally weighted points, with no more components than so few of them can tell. */
  public static StudentMixture fit(List<double[]> points) {
    StudentMixture single = of(MultivariateT.fit(points));
    int size = points.get(0).length;
    int count = Math.min(points.size(), MOST_POINTS);
    int most =
        Math.min(MOST_COMPONENTS, 2 * count / POINTS_PER_PARAMETER / (size + 1) / (size + 2));
    if (most < 2) {
      return single;
    }
    WeightedPoints cloud = WeightedPoints.equal(Sample.thin(points, count));
    StudentMixture mixture = fit(cloud, single, most);
    if (mixture.components() == 1) {
      return single;
    }
    // So far each component leans on a shape that spans all the modes.
    for (int step = 0; step < SHARPENING_STEPS; step++) {
      mixture = mixture.step(cloud, mixture);
    }
    return mixture;
  }

  public int components() {
    return components.size();
  }

  /** Adds components for as long as that improves Schwarz's criterion, up to the {@code most}. */
  public static StudentMixture fit(WeightedPoints cloud, StudentMixture earlier, int most) {
    double[] mean =
        IntStream.range(0, cloud.dimension())
            .mapToDouble(i -> cloud.mean(point -> point[i]))
            .toArray();
    StudentMixture best = of(earlier.nearest(mean).moved(mean, 1)).improved(cloud, earlier);
    while (best.components.size() < most) {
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

  public double parameters() {
    int size = components.get(0).centre.length;
    return components.size() * (size + 1) * (size + 2) / 2.0 - 1;
  }

  private MultivariateT nearest(double[] u) {
    return Collections.max(
        components, Comparator.comparingDouble(component -> component.logDensity(u)));
  }

  /** The fit, made so many times as wide, and safe to draw from. */
  public StudentMixture widened(double factor) {
    return new StudentMixture(
        components.stream().map(component -> component.moved(component.centre, factor)).toList(),
        Arrays.stream(weights)
            .map(weight -> (1 - EQUAL_SHARE) * weight + EQUAL_SHARE / weights.length)
            .toArray());
  }

  private double[] logTerms(double[] u) {
    double[] logs = new double[weights.length];
    Arrays.setAll(logs, k -> Math.log(weights[k]) + components.get(k).logDensity(u));
    return logs;
  }

  public double logDensity(double[] u) {
    return weights.length == 1 ? components.get(0).logDensity(u) : Evidence.logSum(logTerms(u));
  }

  /**
   * As {@link MultivariateT#stepFrom}, within a component that is drawn by its share of the density
   * there.
   */
  public double[] stepFrom(double[] u, double novelty, RandomStream random) {
    if (novelty >= 1) {
      return draw(random);
    }
    double[] shares = logTerms(u);
    double total = Evidence.logSum(shares);
    Arrays.setAll(shares, k -> Math.exp(shares[k] - total));
    return components.get(random.pick(shares, 0, shares.length)).stepFrom(u, novelty, random);
  }

  public double[] draw(RandomStream random) {
    double rest = random.nextDouble();
    int k = 0;
    while (k < weights.length - 1 && rest >= weights[k]) {
      rest -= weights[k++];
    }
    return components.get(k).draw(random);
  }
}
