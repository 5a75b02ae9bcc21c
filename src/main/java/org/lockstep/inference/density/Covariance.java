package org.lockstep.inference.density;

import java.util.List;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.distribution.RandomStream;

/** The size and tilt of a cloud of points: a covariance, held as its Cholesky root. */
public final class Covariance {
  private final double[][] root;

  /** Reads the lower triangle. A direction that rounding has flattened keeps a little room. */
  public Covariance(double[][] covariance) {
    root = new double[covariance.length][covariance.length];
    for (int i = 0; i < covariance.length; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = covariance[i][j];
        for (int k = 0; k < j; k++) {
          rest -= root[i][k] * root[j][k];
        }
        root[i][j] =
            i == j
                ? Math.sqrt(Math.max(rest, 1e-12 * covariance[i][i] + Double.MIN_NORMAL))
                : rest / root[j][j];
      }
    }
  }

  /** One coordinate of some points. */
  public static Sample column(List<double[]> points, int index) {
    return new Sample(points.stream().mapToDouble(point -> point[index]).toArray());
  }

  /** The distance between the quartiles, or 1 if that is nothing. */
  public static double spread(Sample coordinate) {
    double spread = coordinate.quantile(0.75) - coordinate.quantile(0.25);
    return spread > 0 ? spread : 1;
  }

  /** A normal draw around a point, with this shape times {@code scale}. */
  public double[] around(double[] centre, double scale, RandomStream random) {
    double[] next = centre.clone();
    for (int j = 0; j < root.length; j++) {
      double z = scale * random.normal();
      for (int i = j; i < root.length; i++) {
        next[i] += root[i][j] * z;
      }
    }
    return next;
  }

  /** The squared distance between two points, in standard deviations. */
  public double squaredDistance(double[] a, double[] b) {
    double[] z = new double[root.length];
    double sum = 0;
    for (int i = 0; i < z.length; i++) {
      double rest = a[i] - b[i];
      for (int j = 0; j < i; j++) {
        rest -= root[i][j] * z[j];
      }
      z[i] = rest / root[i][i];
      sum += z[i] * z[i];
    }
    return sum;
  }

  /** The log of the product of its standard deviations along its axes. */
  public double logVolume() {
    return IntStream.range(0, root.length).mapToDouble(i -> Math.log(root[i][i])).sum();
  }
}
