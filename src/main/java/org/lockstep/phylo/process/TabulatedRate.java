package org.lockstep.phylo.process;

import java.util.Arrays;
import java.util.List;
import org.lockstep.language.distribution.RandomStream;

/** A rate from the present to the root, as one polynomial after another. */
final class TabulatedRate implements AgeRate {
  /** A polynomial in x, which runs from -1 at {@code start} to 1 at {@code end}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Piece(double start, double end, double[] coefficients) {
    private double x(double age) {
      return 2 * (age - start) / (end - start) - 1;
    }

    double at(double age) {
      double x = x(age);
      double sum = 0;
      for (int n = coefficients.length - 1; n >= 0; n--) {
        sum = sum * x + coefficients[n];
      }
      return sum;
    }

    /** From its start. */
    double integralTo(double age) {
      return (antiderivative(x(age)) - antiderivative(-1)) * (end - start) / 2;
    }

    private double antiderivative(double x) {
      double sum = 0;
      for (int n = coefficients.length - 1; n >= 0; n--) {
        sum = (sum + coefficients[n] / (n + 1)) * x;
      }
      return sum;
    }
  }

  private final List<Piece> pieces;
  private final double[] starts;

  /** The integral from the present to each start. */
  private final double[] before;

  TabulatedRate(List<Piece> pieces) {
    this.pieces = pieces;
    starts = new double[pieces.size()];
    before = new double[pieces.size()];
    for (int i = 1; i < starts.length; i++) {
      starts[i] = pieces.get(i).start;
      before[i] = before[i - 1] + Math.max(0, pieces.get(i - 1).integralTo(starts[i]));
    }
  }

  private static int place(double[] rising, double wanted) {
    int found = Arrays.binarySearch(rising, wanted + 0.0);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  @Override
  public double at(double age) {
    return Math.max(0, pieces.get(place(starts, age)).at(age));
  }

  private double integralTo(double age) {
    int place = place(starts, age);
    return before[place] + pieces.get(place).integralTo(age);
  }

  @Override
  public double integral(double older, double younger) {
    return Math.max(0, integralTo(older) - integralTo(younger));
  }

  @Override
  public double nextEvent(double age, RandomStream random) {
    double left = integralTo(age) - random.exponential();
    if (left <= 0) {
      return Double.NEGATIVE_INFINITY;
    }
    int place = place(before, left);
    Piece piece = pieces.get(place);
    double low = piece.start;
    double high = Math.min(piece.end, age);
    for (int halving = 0; halving < 40; halving++) {
      double middle = (low + high) / 2;
      if (before[place] + piece.integralTo(middle) < left) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Math.min(age, (low + high) / 2);
  }

  @Override
  public double smoothUntil(double age) {
    return pieces.get(place(starts, age)).end;
  }

  @Override
  public int series(double age, double scale, double[] terms) {
    Piece piece = pieces.get(place(starts, age));
    int count = piece.coefficients.length;
    System.arraycopy(piece.coefficients, 0, terms, 0, count);
    double x = piece.x(age);
    double factor = scale;
    for (int n = 0; n < count; n++) {
      for (int m = count - 2; m >= n; m--) {
        terms[m] += x * terms[m + 1];
      }
      terms[n] *= factor;
      factor *= 2 * scale / (piece.end - piece.start);
    }
    return count;
  }
}
