package org.lockstep.phylo.shifts;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.lockstep.phylo.pruning.Stencil;

/** The values that one parameter takes on the grid of regimes, and weights for a mean over them. */
final class RegimeAxis {
  private static final int ORDER = 6;

  final double[] nodes;
  private final RegimePrior prior;

  /**
   * Covers the prior when it is moved by anything from 0 to {@code travel}.
   *
   * @param spacing the distance wanted between nodes, at each place
   */
  RegimeAxis(RegimePrior prior, double travel, DoubleUnaryOperator spacing) {
    this.prior = prior;
    double low = prior.lowest() + Math.min(travel, 0);
    double high = prior.highest() + Math.max(travel, 0);
    if (high - low < 1e-9 || prior.highest() <= RegimePrior.LOG_ZERO) {
      nodes = new double[] {prior.lowest()};
      return;
    }
    // Marches in tenths of a step, so that the nodes can be spread to end exactly at `high`.
    DoubleStream.Builder marched = DoubleStream.builder();
    double step = 0;
    double x = low;
    for (; x < high; x += step) {
      marched.add(x);
      step = Math.min(spacing.applyAsDouble(x), (high - low) / ORDER) / 10;
    }
    double[] marks = marched.add(x).build().toArray();
    double length = marks.length - 1 - (x - high) / step;
    nodes = new double[(int) Math.ceil(length / 10) + 1];
    Arrays.setAll(
        nodes,
        i -> {
          double place = length * i / (nodes.length - 1);
          int mark = Math.min((int) place, marks.length - 2);
          return marks[mark] + (place - mark) * (marks[mark + 1] - marks[mark]);
        });
  }

  /**
   * The weights that give the mean of a function's interpolant when the prior is moved. The prior
   * itself need not be smooth, and may fall between nodes. Near a jump a few weights are negative.
   */
  double[] weights(double moved) {
    double[] weights = new double[nodes.length];
    for (int i = 0; i < prior.points.length; i++) {
      Stencil stencil = Stencil.around(nodes, ORDER, prior.points[i] + moved);
      for (int k = 0; k < stencil.weights.length; k++) {
        weights[stencil.first + k] += prior.masses[i] * stencil.weights[k];
      }
    }
    return weights;
  }

  /** The distance between nodes, around one of them. */
  double stepAt(int node) {
    int low = Math.max(node - 1, 0);
    int high = Math.min(node + 1, nodes.length - 1);
    return high == low ? 0 : (nodes[high] - nodes[low]) / (high - low);
  }
}
