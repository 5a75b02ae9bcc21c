package org.lockstep.phylo.process;

/**
 * A stretch of ages over which the equations have been solved. S is the chance that a lineage
 * leaves a sample, and D the density of the clade that it is seen to leave. D's equation is linear
 * and the same on every branch, so one solution carries all lineages. An array of densities holds
 * one lineage's or several, state by state.
 */
abstract class Epoch {
  final double start;
  final double end;

  Epoch(double start, double end) {
    this.start = start;
    this.end = end;
  }

  /** S at an age within it. */
  abstract double[] sampled(double age);

  /** Makes densities at an age ready for {@link #carry}, and returns the age to carry them from. */
  double anchor(double[] densities, double age) {
    return age;
  }

  /** Carries them to an older age, and returns the log of what they were divided by. */
  abstract double carry(double[] densities, double from, double to);

  /** Multiplies each lineage's densities by a matrix, which is given row by row. */
  static void multiply(double[] matrix, double[] densities, double[] spare) {
    int k = spare.length;
    for (int first = 0; first < densities.length; first += k) {
      for (int i = 0; i < k; i++) {
        double sum = 0;
        for (int j = 0; j < k; j++) {
          sum += matrix[i * k + j] * densities[first + j];
        }
        spare[i] = sum;
      }
      for (int i = 0; i < k; i++) {
        densities[first + i] = spare[i];
      }
    }
  }

  /** A mass extinction. A split of the same age comes after it. */
  static final class Cull extends Epoch {
    private final double[] after;
    private final double[] survival;

    Cull(double age, double[] after, double[] survival) {
      super(age, Math.nextUp(age));
      this.after = after;
      this.survival = survival;
    }

    @Override
    double[] sampled(double age) {
      double[] chances = after.clone();
      carry(chances, start, age);
      return chances;
    }

    @Override
    double carry(double[] densities, double from, double to) {
      for (int i = 0; i < densities.length && to > from; i++) {
        densities[i] *= survival[i % survival.length];
      }
      return 0;
    }
  }
}
