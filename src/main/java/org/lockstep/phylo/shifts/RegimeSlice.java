package org.lockstep.phylo.shifts;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.lockstep.phylo.pruning.Stencil;
import org.lockstep.phylo.pruning.TimeGrid;

/**
 * The regimes of a grid that share one z: a row for each turnover, and a column for each speciation
 * rate. A row leaves out the columns that no shift draws together with it, at any age.
 */
final class RegimeSlice {
  final double z;

  /** For each regime, row by row, its speciation rate at the present. */
  final double[] births;

  final double[] deaths;

  private final RegimeAxis logBirths;

  /** At each of the ages that they are tabulated for. */
  private final double[][] rowWeights;

  private final double[][] columnWeights;

  /** For each row, its first column, and the index of its first regime. */
  private final int[] firstColumns;

  private final int[] starts;

  RegimeSlice(
      double z, double weight, RegimeAxis logBirths, RegimeAxis logTurnovers, TimeGrid knots) {
    this.z = z;
    this.logBirths = logBirths;
    rowWeights = new double[knots.size()][];
    columnWeights = new double[knots.size()][];
    for (int knot = 0; knot < knots.size(); knot++) {
      double growth = z * knots.age(knot);
      rowWeights[knot] =
          Arrays.stream(logTurnovers.weights(-growth)).map(w -> w * weight).toArray();
      columnWeights[knot] = logBirths.weights(growth);
    }
    int rows = logTurnovers.nodes.length;
    firstColumns = new int[rows];
    starts = new int[rows + 1];
    for (int row = 0; row < rows; row++) {
      BitSet drawn = columnsDrawnWith(row);
      firstColumns[row] = Math.max(drawn.nextSetBit(0), 0);
      starts[row + 1] = starts[row] + drawn.length() - firstColumns[row];
    }
    births = new double[starts[rows]];
    deaths = new double[births.length];
    for (int row = 0; row < rows; row++) {
      for (int i = starts[row]; i < starts[row + 1]; i++) {
        births[i] = Math.exp(logBirths.nodes[firstColumns[row] + i - starts[row]]);
        deaths[i] = births[i] * Math.exp(logTurnovers.nodes[row]);
      }
    }
  }

  private BitSet columnsDrawnWith(int row) {
    BitSet drawn = new BitSet();
    for (int knot = 0; knot < rowWeights.length; knot++) {
      if (rowWeights[Math.max(knot - 1, 0)][row] != 0
          || rowWeights[knot][row] != 0
          || rowWeights[Math.min(knot + 1, rowWeights.length - 1)][row] != 0) {
        for (int column = 0; column < columnWeights[knot].length; column++) {
          if (columnWeights[knot][column] != 0) {
            drawn.set(column);
          }
        }
      }
    }
    return drawn;
  }

  /** How far a regime's log speciation rate is from its neighbours'. */
  double birthStep(int regime) {
    int row = 0;
    while (starts[row + 1] <= regime) {
      row++;
    }
    return logBirths.stepAt(firstColumns[row] + regime - starts[row]);
  }

  /** At an age, which is given by its stencil over the knots. */
  Weights weightsAt(Stencil age) {
    return new Weights(age);
  }

  /** Each regime's chance of being drawn by a shift at one age: its row's times its column's. */
  final class Weights {
    private final double[] rows = new double[firstColumns.length];
    private final double[] columns = new double[columnWeights[0].length];

    private Weights(Stencil stencil) {
      stencil.of(rowWeights, rows);
      stencil.of(columnWeights, columns);
    }

    /** This slice's part of the mean of some values over a redrawn regime. */
    double sum(double[] values) {
      double sum = 0;
      for (int row = 0; row < rows.length; row++) {
        if (rows[row] != 0) {
          sum += rows[row] * sumOfRow(row, values);
        }
      }
      return sum;
    }

    /** Makes them fit to draw from: each negative weight is taken out of its neighbours. */
    Weights asChances() {
      cancelNegatives(rows);
      cancelNegatives(columns);
      return this;
    }

    private static void cancelNegatives(double[] weights) {
      double total = Math.max(Arrays.stream(weights).sum(), 0);
      double sum = 0;
      double given = 0;
      for (int i = 0; i < weights.length; i++) {
        sum += weights[i];
        double due = Math.min(sum, total) - given;
        // A weight far below the rounding of the sum may still be that of the only good regime.
        weights[i] = Math.max(Math.abs(due - weights[i]) < 1e-12 * total ? weights[i] : due, 0);
        given += weights[i];
      }
    }

    /**
     * Lays the terms of {@link #sum} end to end from {@code start}, which is at most 0, and marks
     * the line at 0 and every {@code gap} after. Returns where the next slice's terms start.
     *
     * @param marked hears the regime under each mark
     */
    double comb(double[] values, double start, double gap, IntConsumer marked) {
      double place = start;
      for (int row = 0; row < rows.length; row++) {
        double whole = rows[row] == 0 ? 0 : rows[row] * sumOfRow(row, values);
        if (place + whole <= 0) {
          place += whole;
          continue;
        }
        for (int i = starts[row]; i < starts[row + 1]; i++) {
          place += rows[row] * columns[i + firstColumns[row] - starts[row]] * values[i];
          for (; place > 0; place -= gap) {
            marked.accept(i);
          }
        }
      }
      return place;
    }

    /** Four sums at once, since the compiler may not reorder one. */
    private double sumOfRow(int row, double[] values) {
      double[] weights = columns;
      int shift = firstColumns[row] - starts[row];
      int end = starts[row + 1];
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      int i = starts[row];
      for (; i < end - 3; i += 4) {
        s0 += values[i] * weights[i + shift];
        s1 += values[i + 1] * weights[i + shift + 1];
        s2 += values[i + 2] * weights[i + shift + 2];
        s3 += values[i + 3] * weights[i + shift + 3];
      }
      for (; i < end; i++) {
        s0 += values[i] * weights[i + shift];
      }
      return (s0 + s1) + (s2 + s3);
    }
  }
}
