package org.lockstep.language.distribution;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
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
  /** How far apart rounding may put a correlation and its mirror image. */
  private static final double ASYMMETRY = 1e-8;

  private final double[] mean;
  private final DMatrixRMaj lower;

  MultivariateNormal(Work work, Value mean, Value covariance) {
    super(Family.MULTIVARIATE_NORMAL, mean, covariance);
    this.mean = Values.numbers(mean);
    Arrays.stream(this.mean).forEach(x -> ParameterCheck.finite("a mean of multivariateNormal", x));
    DMatrixRMaj matrix = Matrices.square(work, covariance);
    int n = matrix.numRows;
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
    for (int i = 0; i < n; i++) {
      ParameterCheck.positive("a variance of multivariateNormal", matrix.get(i, i));
      for (int j = 0; j < i; j++) {
        if (Math.abs(matrix.get(i, j) - matrix.get(j, i))
            > ASYMMETRY * Math.sqrt(matrix.get(i, i)) * Math.sqrt(matrix.get(j, j))) {
          throw new ValueException(
              "multivariateNormal's covariance must be symmetric, but differs at ["
                  + i
                  + "]["
                  + j
                  + "] and ["
                  + j
                  + "]["
                  + i
                  + "]",
              covariance,
              false);
        }
      }
    }
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(n, true);
    if (!cholesky.decompose(matrix.copy())) {
      throw singular(covariance);
    }
    lower = cholesky.getT(null);
    for (int i = 0; i < n; i++) {
      // Of a singular matrix, rounding can leave a tiny pivot, and with it a huge density.
      if (!(Math.pow(lower.get(i, i), 2) > 4 * n * Math.ulp(matrix.get(i, i)))) {
        throw singular(covariance);
      }
    }
  }

  private static ValueException singular(Value covariance) {
    return new ValueException(
        "multivariateNormal's covariance must be positive definite", covariance, false);
  }

  @Override
  long work() {
    return (long) mean.length * mean.length;
  }

  @Override
  public Value sample(RandomStream random) {
    DMatrixRMaj noise = new DMatrixRMaj(mean.length, 1);
    Arrays.setAll(noise.data, i -> random.normal());
    DMatrixRMaj draw = new DMatrixRMaj(mean);
    CommonOps_DDRM.multAdd(lower, noise, draw);
    return ListValue.ofNumbers(draw.data);
  }

  @Override
  public double logpdf(Value x) {
    double[] z = point(x, mean.length);
    if (Arrays.stream(z).anyMatch(Double::isNaN)) {
      return Double.NaN;
    }
    Arrays.setAll(z, i -> z[i] - mean[i]);
    TriangularSolver_DDRM.solveL(lower.data, z, z.length);
    double log = 0;
    for (int i = 0; i < z.length; i++) {
      log -= z[i] * z[i] / 2 + Math.log(lower.get(i, i)) + Continuous.LOG_ROOT_TWO_PI;
    }
    return ParameterCheck.vanishing(log);
  }
}
