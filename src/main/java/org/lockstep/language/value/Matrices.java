package org.lockstep.language.value;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.lockstep.support.Words;

/** The language's operations on matrices, which are lists of rows. EJML does the arithmetic. */
public final class Matrices {
  /** At a norm of at most 1/2, the terms of the exponential series after these are below 1e-18. */
  private static final int TAYLOR_TERMS = 15;

  /** Each squaring may double the error. Beyond so many, only a rate matrix keeps six digits. */
  private static final int MOST_SQUARINGS = 32;

  /** Up to so many, the doubling does no harm. */
  private static final int HARMLESS_SQUARINGS = 16;

  /** How far apart rounding may put a correlation and its mirror image. */
  private static final double ASYMMETRY = 1e-8;

  private Matrices() {}

  public static Value multiply(Work work, Value first, Value second) {
    DMatrixRMaj a = matrix(first);
    DMatrixRMaj b = matrixOrColumn(second);
    if (a.numCols != b.numRows) {
      throw new ValueException(
          "a " + size(a) + " matrix cannot be multiplied by a " + size(b) + " one");
    }
    work.count((long) a.numRows * a.numCols * b.numCols);
    return shapedLike(second, CommonOps_DDRM.mult(a, b, null));
  }

  /** The entries need not be numbers. */
  public static Value transpose(Work work, Value matrix) {
    ListValue rows = Values.list(matrix);
    Value[] columns = new Value[rows.size() == 0 ? 0 : width(rows)];
    work.count((long) rows.size() * (columns.length + 1));
    for (int j = 0; j < columns.length; j++) {
      Value[] column = new Value[rows.size()];
      for (int i = 0; i < column.length; i++) {
        column[i] = Values.list(rows.get(i)).get(j);
      }
      columns[j] = ListValue.of(column);
    }
    return ListValue.of(columns);
  }

  /** The x for which a times x is b. */
  public static Value solve(Work work, Value a, Value b) {
    DMatrixRMaj matrix = square(work, a);
    DMatrixRMaj right = matrixOrColumn(b);
    if (right.numRows != matrix.numRows) {
      throw new ValueException(
          "a " + size(matrix) + " system cannot have a " + size(right) + " right-hand side");
    }
    work.count((long) matrix.numRows * matrix.numRows * right.numCols);
    DMatrixRMaj solution = right.createLike();
    factorise(matrix, matrix.createLike()).solve(right, solution);
    return shapedLike(b, solution);
  }

  public static Value invert(Work work, Value a) {
    DMatrixRMaj matrix = square(work, a);
    DMatrixRMaj inverse = matrix.createLike();
    factorise(matrix, inverse);
    return rows(inverse);
  }

  public static Value cholesky(Work work, Value a) {
    return rows(cholesky(work, a, "cholesky's matrix"));
  }

  /** The lower factor. {@code what} names the matrix in a refusal. */
  public static DMatrixRMaj cholesky(Work work, Value a, String what) {
    DMatrixRMaj matrix = square(work, a);
    int n = matrix.numRows;
    for (int i = 0; i < n; i++) {
      double variance = matrix.get(i, i);
      if (!(variance > 0)) {
        throw new ValueException(
            what
                + " must have a positive diagonal, but has "
                + Value.Num.format(variance)
                + " there",
            new Value.Num(variance),
            variance == 0);
      }
      for (int j = 0; j < i; j++) {
        if (Math.abs(matrix.get(i, j) - matrix.get(j, i))
            > ASYMMETRY * Math.sqrt(variance) * Math.sqrt(matrix.get(j, j))) {
          throw new ValueException(
              what
                  + " must be symmetric, but differs at ["
                  + i
                  + "]["
                  + j
                  + "] and ["
                  + j
                  + "]["
                  + i
                  + "]",
              a,
              false);
        }
      }
    }
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(n, true);
    if (cholesky.decompose(matrix.copy())) {
      DMatrixRMaj lower = cholesky.getT(null);
      // Of a singular matrix, rounding can leave a tiny pivot, and with it a huge density.
      if (IntStream.range(0, n)
          .allMatch(i -> Math.pow(lower.get(i, i), 2) > 4 * n * Math.ulp(matrix.get(i, i)))) {
        return lower;
      }
    }
    throw new ValueException(what + " must be positive definite", a, false);
  }

  /** Like R, refuses a matrix whose condition number leaves no digit of a solution right. */
  private static LinearSolverDense<DMatrixRMaj> factorise(DMatrixRMaj matrix, DMatrixRMaj inverse) {
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.lu(matrix.numRows);
    if (solver.setA(matrix.copy())) {
      solver.invert(inverse);
      if (!MatrixFeatures_DDRM.hasUncountable(inverse)
          && NormOps_DDRM.inducedP1(matrix) * NormOps_DDRM.inducedP1(inverse) < 1 / Math.ulp(1.0)) {
        return solver;
      }
    }
    throw new ValueException("the matrix is singular, or too close to it to be solved");
  }

  /** Where rates lie far apart, it is only right if it knows what is conserved. Else it refuses. */
  public static Value exponential(Work work, Value a) {
    DMatrixRMaj matrix = square(work, a);
    if (isRateMatrix(matrix) || squarings(matrix) <= HARMLESS_SQUARINGS) {
      return rows(exponential(work, matrix));
    }
    int n = matrix.numRows;
    for (boolean turned : List.of(false, true)) {
      DMatrixRMaj closed = withSink(turned ? CommonOps_DDRM.transpose(matrix, null) : matrix);
      if (isRateMatrix(closed)) {
        DMatrixRMaj result = CommonOps_DDRM.extract(exponential(work, closed), 0, n, 0, n);
        return rows(turned ? CommonOps_DDRM.transpose(result, null) : result);
      }
    }
    if (squarings(matrix) > MOST_SQUARINGS) {
      throw new ValueException(
          "matExp cannot be trusted for a matrix with entries as large as "
              + Value.Num.format(CommonOps_DDRM.elementMaxAbs(matrix))
              + ", unless only its diagonal is negative, and its rows or its columns sum to at most 0",
          a,
          true);
    }
    return rows(exponential(work, matrix));
  }

  /** Adds a state that takes in what each row loses. */
  private static DMatrixRMaj withSink(DMatrixRMaj matrix) {
    int n = matrix.numRows;
    DMatrixRMaj closed = new DMatrixRMaj(n + 1, n + 1);
    CommonOps_DDRM.insert(matrix, closed, 0, 0);
    for (int i = 0; i < n; i++) {
      closed.set(i, n, Math.max(0, -Arrays.stream(matrix.data, i * n, (i + 1) * n).sum()));
    }
    return closed;
  }

  private static int squarings(DMatrixRMaj matrix) {
    return Math.max(
        0,
        Math.getExponent(CommonOps_DDRM.elementMaxAbs(matrix))
            + Math.getExponent(matrix.numRows + 1.0)
            + 3);
  }

  /**
   * Scaling and squaring of the series, as exp(A) = exp(-c) exp(A + cI). With c chosen to clear the
   * diagonal of a rate matrix no term is negative, so no chance rounds to below zero.
   */
  private static DMatrixRMaj exponential(Work work, DMatrixRMaj matrix) {
    int n = matrix.numRows;
    boolean conserves = isRateMatrix(matrix);
    int squarings = squarings(matrix);
    work.count((long) n * n * n * (TAYLOR_TERMS + squarings));
    CommonOps_DDRM.scale(Math.scalb(1.0, -squarings), matrix);
    double shift = 0;
    for (int i = 0; i < n; i++) {
      shift = Math.max(shift, -matrix.get(i, i));
    }
    addToDiagonal(matrix, shift);
    DMatrixRMaj result = CommonOps_DDRM.identity(n);
    DMatrixRMaj product = matrix.createLike();
    for (int term = TAYLOR_TERMS; term > 0; term--) {
      CommonOps_DDRM.mult(1.0 / term, matrix, result, product);
      result.setTo(product);
      addToDiagonal(result, 1);
    }
    CommonOps_DDRM.scale(Math.exp(-shift), result);
    for (int i = 0; i < squarings; i++) {
      result.setTo(CommonOps_DDRM.mult(result, result, product));
      if (conserves) {
        // Each squaring would double the error in the rows' sums, which must be 1.
        CommonOps_DDRM.divideRows(CommonOps_DDRM.sumRows(result, null).data, result);
      }
    }
    return result;
  }

  private static void addToDiagonal(DMatrixRMaj matrix, double amount) {
    for (int i = 0; i < matrix.numRows; i++) {
      matrix.add(i, i, amount);
    }
  }

  /** Whether each row sums to 0, as far as rounding can tell, with only its diagonal negative. */
  private static boolean isRateMatrix(DMatrixRMaj matrix) {
    for (int i = 0; i < matrix.numRows; i++) {
      double sum = 0;
      for (int j = 0; j < matrix.numCols; j++) {
        sum += matrix.get(i, j);
        if (i != j && matrix.get(i, j) < 0) {
          return false;
        }
      }
      if (Math.abs(sum) > 2 * matrix.numCols * Math.ulp(matrix.get(i, i))) {
        return false;
      }
    }
    return true;
  }

  /** A square matrix of finite numbers. Counts the work of one factorisation. */
  private static DMatrixRMaj square(Work work, Value value) {
    int n = Values.list(value).size();
    if (n > 0 && width(Values.list(value)) != n) {
      throw new ValueException(
          "the matrix must be square, but is " + n + " by " + width(Values.list(value)),
          value,
          false);
    }
    work.count((long) ((double) n * n * n));
    DMatrixRMaj matrix = matrix(value);
    if (MatrixFeatures_DDRM.hasUncountable(matrix)) {
      throw new ValueException(
          "the matrix must hold finite numbers, but holds inf or NaN", value, true);
    }
    return matrix;
  }

  private static int width(ListValue rows) {
    if (!(rows.size() > 0 && rows.get(0) instanceof ListValue first)) {
      throw Values.expected("a matrix, which is a list of rows such as [[1, 2]],", rows);
    }
    for (int i = 1; i < rows.size(); i++) {
      int length = Values.list(rows.get(i)).size();
      if (length != first.size()) {
        throw new ValueException(
            "a matrix's rows must have one length, but row 0 has "
                + Words.count(first.size(), "item")
                + " and row "
                + i
                + " has "
                + length,
            rows,
            false);
      }
    }
    return first.size();
  }

  private static DMatrixRMaj matrix(Value value) {
    ListValue rows = Values.list(value);
    int width = width(rows);
    if (width == 0 || (long) width * rows.size() > Lists.MAX_LENGTH) {
      throw new ValueException("a matrix must hold from 1 to " + Lists.MAX_LENGTH + " numbers");
    }
    DMatrixRMaj matrix = new DMatrixRMaj(rows.size(), width);
    for (int i = 0; i < rows.size(); i++) {
      System.arraycopy(Values.numbers(rows.get(i)), 0, matrix.data, i * width, width);
    }
    return matrix;
  }

  private static boolean isColumn(Value value) {
    return value instanceof ListValue list && list.size() > 0 && list.get(0) instanceof Value.Num;
  }

  private static DMatrixRMaj matrixOrColumn(Value value) {
    return isColumn(value)
        ? DMatrixRMaj.wrap(Lists.length(value), 1, Values.numbers(value))
        : matrix(value);
  }

  private static Value shapedLike(Value given, DMatrixRMaj result) {
    return isColumn(given)
        ? ListValue.ofNumbers(Arrays.copyOf(result.data, result.numRows))
        : rows(result);
  }

  private static Value rows(DMatrixRMaj matrix) {
    Value[] rows = new Value[matrix.numRows];
    Arrays.setAll(
        rows,
        i ->
            ListValue.ofNumbers(
                Arrays.copyOfRange(matrix.data, i * matrix.numCols, (i + 1) * matrix.numCols)));
    return ListValue.of(rows);
  }

  private static String size(DMatrixRMaj matrix) {
    return matrix.numRows + " by " + matrix.numCols;
  }
}
