package org.lockstep.phylo.pruning;

import java.util.stream.DoubleStream;

/**
 * Ages from the present to the root. Steps grow with age, because a lineage with the rate r has
 * settled by an age of a few times 1 / r.
 */
public final class TimeGrid {
  private final double[] ages;

  /** For each run of four nodes, one over the denominators of Lagrange's weights. */
  private final double[] inverses;

  /** For each of some even stretches of age, the last node that lies in an earlier one, or 0. */
  private final int[] index;

  private final double stretchesPerTime;

  /** The step at age t is about {@code growth * (t + onset)}, and at most {@code longest}. */
  public TimeGrid(double rootAge, double onset, double growth, double longest) {
    DoubleStream.Builder steps = DoubleStream.builder().add(0);
    double limit = Math.min(longest, rootAge / 4);
    double age = 0;
    while (age < rootAge) {
      age += Math.min(limit, growth * (age + onset));
      steps.add(age);
    }
    double shrink = rootAge / age;
    ages = steps.build().map(t -> t * shrink).toArray();
    ages[ages.length - 1] = rootAge;
    index = new int[8 * ages.length];
    stretchesPerTime = index.length / rootAge;
    for (int i = 0, node = 0; i < index.length; i++) {
      while (stretch(ages[node + 1]) < i) {
        node++;
      }
      index[i] = node;
    }
    inverses = new double[4 * (ages.length - 3)];
    for (int first = 0; first < ages.length - 3; first++) {
      for (int i = 0; i < 4; i++) {
        double own = ages[first + i];
        inverses[4 * first + i] =
            1
                / ((own - ages[first + (i + 1) % 4])
                    * (own - ages[first + (i + 2) % 4])
                    * (own - ages[first + (i + 3) % 4]));
      }
    }
  }

  public int size() {
    return ages.length;
  }

  public double age(int node) {
    return ages[node];
  }

  /** The last node that is no older than the age. */
  public int below(double age) {
    int node = index[stretch(age)];
    while (node + 1 < ages.length && ages[node + 1] <= age) {
      node++;
    }
    return node;
  }

  private int stretch(double age) {
    return Math.max(0, Math.min((int) (age * stretchesPerTime), index.length - 1));
  }

  /** Cubic interpolation. It is written out because the solvers do little else as often. */
  public Stencil at(double age) {
    return cubic(Math.max(0, Math.min(below(age) - 1, ages.length - 4)), age);
  }

  private Stencil cubic(int first, double age) {
    double a = age - ages[first];
    double b = age - ages[first + 1];
    double c = age - ages[first + 2];
    double d = age - ages[first + 3];
    return new Stencil(
        first,
        b * c * d * inverses[4 * first],
        a * c * d * inverses[4 * first + 1],
        a * b * d * inverses[4 * first + 2],
        a * b * c * inverses[4 * first + 3]);
  }

  /**
   * The change of that cubic between two ages within a cell, from its changes over three
   * neighbouring cells.
   */
  public Stencil between(int cell, double from, double to) {
    int first = Math.max(0, Math.min(cell - 1, ages.length - 4));
    double[] before = cubic(first, from).weights;
    double[] after = cubic(first, to).weights;
    double last = after[3] - before[3];
    double middle = last + after[2] - before[2];
    return new Stencil(first, middle + after[1] - before[1], middle, last);
  }

  /** Extrapolation from the nodes up to {@code last}. */
  public Stencil beyond(int last, double age) {
    int count = Math.min(4, last + 1);
    return new Stencil(ages, last + 1 - count, count, age);
  }
}
