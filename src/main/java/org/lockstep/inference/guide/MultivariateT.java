package org.lockstep.inference.guide;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.LogGamma;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.prior.Covariance;
import org.lockstep.language.distribution.RandomStream;

/**
 * A multivariate Student t. Its tails are heavy because a light-tailed guide can look precise and
 * be wrong.
 */
final class MultivariateT {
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
  static MultivariateT around(List<double[]> draws) {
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

  /** The same shape, elsewhere and so many times as wide. */
  MultivariateT moved(double[] to, double factor) {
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
   * One step of expectation-maximisation toward weighted points. Few points cannot tell a shape, so
   * it leans on that of an {@code earlier} guide, at the size that the points show.
   */
  MultivariateT toward(double[][] points, double[] weights, MultivariateT earlier) {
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
      ratio += pulls[i] * earlier.shape.squaredDistance(points[i], mean) / size;
      for (int a = 0; a < size; a++) {
        for (int b = 0; b <= a; b++) {
          scatter[a][b] += pulls[i] * (points[i][a] - mean[a]) * (points[i][b] - mean[b]);
        }
      }
    }
    double lean = (size + 1) * Math.max(ratio, Math.pow(1 + count, -3));
    for (int a = 0; a < size; a++) {
      for (int b = 0; b <= a; b++) {
        // Dividing by fewer than were added leaves it wider, the fewer the points.
        scatter[a][b] =
            (count * scatter[a][b] + lean * earlier.covariance[a][b]) / (count + size - 1);
      }
    }
    return new MultivariateT(mean, scatter);
  }
}
