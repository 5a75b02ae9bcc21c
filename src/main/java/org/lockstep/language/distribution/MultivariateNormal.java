package org.lockstep.language.distribution;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Matrices;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.language.value.Work;
import org.lockstep.support.Words;

/**
 * The normal distribution over lists: mean + L z, where L times its transpose is the covariance.
 */
public final class MultivariateNormal extends Multivariate {

  private final double[] mean;
  private final DMatrixRMaj lower;

  MultivariateNormal(Work work, Value mean, Value covariance) {
    super(Family.MULTIVARIATE_NORMAL, mean, covariance);
    this.mean = Values.numbers(mean);
    Arrays.stream(this.mean).forEach(x -> ParameterCheck.finite("a mean of multivariateNormal", x));
    lower = Matrices.cholesky(work, covariance, "multivariateNormal's covariance");
    int n = lower.numRows;
    if (n != this.mean.length) {
      throw new ValueException(
          "multivariateNormal has "
              + Words.count(this.mean.length, "mean")
              + ", but a "
              + n
              + " by "
              + n
              + " covariance");
    }
  }

  @Override
  long work() {
    return (long) mean.length * mean.length;
  }

  @Override
  public Value sample(RandomStream random) {
    double[] noise = new double[mean.length];
    Arrays.setAll(noise, i -> random.normal());
    return fromStandard(noise);
  }

  public int dimension() {
    return mean.length;
  }

  /** The value that these independent standard normal draws give. */
  public Value fromStandard(double[] z) {
    DMatrixRMaj draw = new DMatrixRMaj(mean);
    CommonOps_DDRM.multAdd(lower, DMatrixRMaj.wrap(z.length, 1, z), draw);
    return ListValue.ofNumbers(draw.data);
  }

  public double[] toStandard(Value x) {
    double[] z = point(x, mean.length);
    Arrays.setAll(z, i -> z[i] - mean[i]);
    TriangularSolver_DDRM.solveL(lower.data, z, z.length);
    return z;
  }

  /** The log of the determinant of L. */
  public double logVolume() {
    double log = 0;
    for (int i = 0; i < mean.length; i++) {
      log += Math.log(lower.get(i, i));
    }
    return log;
  }

  @Override
  public double logpdf(Value x) {
    if (Arrays.stream(point(x, mean.length)).anyMatch(Double::isNaN)) {
      return Double.NaN;
    }
    double[] z = toStandard(x);
    double log = 0;
    for (int i = 0; i < z.length; i++) {
      log -= z[i] * z[i] / 2 + Math.log(lower.get(i, i)) + Continuous.LOG_ROOT_TWO_PI;
    }
    return ParameterCheck.vanishing(log);
  }
}
