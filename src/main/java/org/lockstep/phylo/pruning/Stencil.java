package org.lockstep.phylo.pruning;

import java.util.Arrays;

/** The weights that give a polynomial's value at a point from its values at neighbouring nodes. */
public final class Stencil {
  /** The index of the node that the first weight belongs to. */
  public final int first;

  public final double[] weights;

  Stencil(int first, double... weights) {
    this.first = first;
    this.weights = weights;
  }

  /** Lagrange's weights, for {@code count} nodes from {@code first} on. */
  Stencil(double[] nodes, int first, int count, double x) {
    this(first, new double[count]);
    for (int i = 0; i < count; i++) {
      double above = 1;
      double below = 1;
      for (int j = 0; j < count; j++) {
        if (j != i) {
          above *= x - nodes[first + j];
          below *= nodes[first + i] - nodes[first + j];
        }
      }
      weights[i] = above / below;
    }
  }

  /** Uses the {@code count} nodes around {@code x}, or all if there are fewer. */
  public static Stencil around(double[] nodes, int count, double x) {
    int used = Math.min(count, nodes.length);
    int first = below(nodes, x) + 1 - used / 2;
    return new Stencil(nodes, Math.max(0, Math.min(first, nodes.length - used)), used, x);
  }

  /** The index of the last of some increasing nodes that is at most {@code x}, or -1. */
  private static int below(double[] nodes, double x) {
    int found = Arrays.binarySearch(nodes, x + 0.0);
    return found >= 0 ? found : -found - 2;
  }

  public double of(double[] values) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * values[first + i];
    }
    return sum;
  }

  /** Interpolates whole rows, one for each node. This needs a stencil of four nodes. */
  public void of(double[][] rows, double[] result) {
    double[] a = rows[first];
    double[] b = rows[first + 1];
    double[] c = rows[first + 2];
    double[] d = rows[first + 3];
    double wa = weights[0];
    double wb = weights[1];
    double wc = weights[2];
    double wd = weights[3];
    for (int i = 0; i < result.length; i++) {
      result[i] = (wa * a[i] + wb * b[i]) + (wc * c[i] + wd * d[i]);
    }
  }
}
