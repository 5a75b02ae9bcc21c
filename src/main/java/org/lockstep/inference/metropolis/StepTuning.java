package org.lockstep.inference.metropolis;

import java.util.ArrayList;
import java.util.List;

/** What warm-up has learned of one aligned draw, or of all the dynamic draws of one sample. */
final class StepTuning {
  /** Neither redraws nor walks ever get less than this share. */
  private static final double LEAST_SHARE = 0.1;

  /** After {@link #loosen}, the past counts as so many tries. */
  private static final double LOOSE = 8;

  /** The size of a random walk's steps. */
  static final class Stride {
    /** About the best rate for steps that are seldom short. */
    private static final double ACCEPTANCE = 0.3;

    /** A step that is always accepted would otherwise grow until it overflows. */
    private static final double LARGEST = 1e100;

    double size = 1;
    private double tries;

    void learn(boolean accepted) {
      size =
          Math.min(
              LARGEST, size * Math.exp(((accepted ? 1 : 0) - ACCEPTANCE) / Math.sqrt(++tries)));
    }
  }

  /** Whether so many later draws depend on this one that it pays to move them with it. */
  boolean carries;

  private final List<Stride> strides = new ArrayList<>();
  private double redraws = 2;
  private double moves = 1;

  StepTuning() {}

  StepTuning(StepTuning original) {
    carries = original.carries;
    redraws = original.redraws;
    moves = original.moves;
    for (Stride old : original.strides) {
      Stride stride = new Stride();
      stride.size = old.size;
      stride.tries = old.tries;
      strides.add(stride);
    }
  }

  /** Makes the past count for little. */
  void loosen() {
    strides.forEach(stride -> stride.tries = Math.min(stride.tries, LOOSE));
    moves *= Math.min(1, LOOSE / redraws);
    redraws = Math.min(redraws, LOOSE);
  }

  Stride stride(int part, boolean carrying) {
    int index = 2 * part + (carrying ? 1 : 0);
    while (strides.size() <= index) {
      strides.add(new Stride());
    }
    return strides.get(index);
  }

  /** How often to redraw and not walk: as often as a redraw has changed the value. */
  double redrawShare() {
    return Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, moves / redraws));
  }

  void learnRedraw(boolean moved) {
    redraws++;
    moves += moved ? 1 : 0;
  }
}
