package org.lockstep.inference.density;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.language.distribution.RandomStream;

/**
 * A multivariate Student t. Its tails are heavy because a light-tailed guide can look precise and
 * be wrong.
 */
public final class MultivariateT {
  private static final int FREEDOM = 8;

  final double[] centre;
  private final double[][] covariance;
  private final Covariance shape;
  private final double logScale;

  private MultivariateT(double[] centre, double[][] covariance) {
    this.centre = centre;
    this.covariance = covariance;
    this.shape = new Covariance(covariance);
    int size = centre.length;
    this.logScale =
        LogGamma.value((FREEDOM + size) / 2.0)
            - LogGamma.value(FREEDOM / 2.0)
            - size / 2.0 * Math.log(FREEDOM * Math.PI)
            - shape.logVolume();
  }

  /** Upright, from the quartiles, so that a prior with no variance has one too. */
  public static MultivariateT around(List<double[]> draws) {
    int size = draws.get(0).length;
    double[] centre = new double[size];
    double[][] covariance = new double[size][size];
    for (int i = 0; i < size; i++) {
      Sample column = Covariance.column(draws, i);
      centre[i] = column.quantile(0.5);
      covariance[i][i] = Math.pow(Covariance.spread(column), 2);
    }
    return new MultivariateT(centre, covariance);
  }

  /**
   * Fitted to equally weighted points. It keeps as much of their correlations as carries over from
   * each half of them to the other, so that few points in many dimensions do not mislead it.
   */
  static MultivariateT fit(List<double[]> points) {
    List<double[]> early = points.subList(0, points.size() / 2);
    List<double[]> late = points.subList(early.size(), points.size());
    MultivariateT ofEarly = around(early).toward(early);
    MultivariateT ofLate = around(late).toward(late);
    double kept =
        Stream.of(1.0, 0.999, 0.97, 0.8, 0.5, 0.2)
            .map(
                share ->
                    Map.entry(
                        share,
                        ofEarly.keeping(share).logDensity(late)
                            + ofLate.keeping(share).logDensity(early)))
            .max(Map.Entry.comparingByValue())
            .orElseThrow()
            .getKey();
    return around(points).toward(points).toward(points).keeping(kept);
  }

  private MultivariateT keeping(double shareOfCorrelations) {
    double[][] scaled = moved(centre, Math.sqrt(shareOfCorrelations)).covariance;
    for (int i = 0; i < centre.length; i++) {
      scaled[i][i] = covariance[i][i];
    }
    return new MultivariateT(centre, scaled);
  }

  private double logDensity(List<double[]> points) {
    double log = points.stream().mapToDouble(this::logDensity).sum();
    return Double.isNaN(log) ? Double.NEGATIVE_INFINITY : log;
  }

  /** The same shape, elsewhere and so many times as wide. */
  public MultivariateT moved(double[] to, double factor) {
    return new MultivariateT(
        to,
        Arrays.stream(covariance)
            .map(row -> Arrays.stream(row).map(x -> x * factor * factor).toArray())
            .toArray(double[][]::new));
  }

  double logDensity(double[] u) {
    return logScale
        - (FREEDOM + centre.length) / 2.0 * Math.log1p(shape.squaredDistance(u, centre) / FREEDOM);
  }

  double[] draw(RandomStream random) {
    double chiSquared = 0;
    for (int i = 0; i < FREEDOM / 2; i++) {
      chiSquared += 2 * random.exponential();
    }
    return shape.around(centre, Math.sqrt(FREEDOM / chiSquared), random);
  }

  /**
   * A step that leaves this density unchanged, and reads the same backwards. With a {@code novelty}
   * near 0 it is short, and at 1 it is a new draw.
   */
  double[] stepFrom(double[] u, double novelty, RandomStream random) {
    double chiSquared = new Continuous.ChiSquared(FREEDOM + u.length).draw(random);
    double memory = Math.sqrt(1 - novelty * novelty);
    double[] drawnIn = new double[u.length];
    Arrays.setAll(drawnIn, i -> centre[i] + memory * (u[i] - centre[i]));
    return shape.around(
        drawnIn,
        novelty * Math.sqrt((FREEDOM + shape.squaredDistance(u, centre)) / chiSquared),
        random);
  }

  private MultivariateT toward(List<double[]> points) {
    double[] weights = new double[points.size()];
    Arrays.fill(weights, 1);
    return toward(points.toArray(double[][]::new), weights, this, 0);
  }

  MultivariateT toward(double[][] points, double[] weights, MultivariateT earlier) {
    return toward(points, weights, earlier, centre.length + 1);
  }

  /**
   * One step of expectation-maximisation toward weighted points. Few points cannot tell a shape, so
   * it leans on that of an {@code earlier} guide, at the size that the points show, as if that were
   * so many points more.
   */
  private MultivariateT toward(
      double[][] points, double[] weights, MultivariateT earlier, int worth) {
    int size = centre.length;
    double total = Arrays.stream(weights).sum();
    double count = total * total / Arrays.stream(weights).map(weight -> weight * weight).sum();
    double[] pulls = new double[points.length];
    Arrays.setAll(
        pulls,
        i ->
            weights[i]
                / total
                * (FREEDOM + size)
                / (FREEDOM + shape.squaredDistance(points[i], centre)));
    double pull = Arrays.stream(pulls).sum();
    double[] mean = new double[size];
    for (int i = 0; i < points.length; i++) {
      for (int a = 0; a < size; a++) {
        mean[a] += pulls[i] / pull * points[i][a];
      }
    }
    double[][] scatter = new double[size][size];
    double ratio = 0;
    for (int i = 0; i < points.length; i++) {
      ratio += worth == 0 ? 0 : pulls[i] * earlier.shape.squaredDistance(points[i], mean) / size;
      for (int a = 0; a < size; a++) {
        for (int b = 0; b <= a; b++) {
          scatter[a][b] += pulls[i] * (points[i][a] - mean[a]) * (points[i][b] - mean[b]);
        }
      }
    }
    double lean = worth * Math.max(ratio, Math.pow(1 + count, -3));
    for (int a = 0; a < size; a++) {
      for (int b = 0; b <= a; b++) {
        // Dividing by fewer than were added leaves it wider, the fewer the points.
        scatter[a][b] =
            (count * scatter[a][b] + lean * earlier.covariance[a][b])
                / (worth == 0 ? count : count + size - 1);
      }
    }
    return new MultivariateT(mean, scatter);
  }
}
