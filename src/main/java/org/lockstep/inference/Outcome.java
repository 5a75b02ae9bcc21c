package org.lockstep.inference;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.lockstep.value.Value;

/**
 * The result of one run.
 *
 * @param logEvidence {@code -inf} if all particles died
 * @param draws equally weighted, after the last resampling; none if all particles died
 * @param steps every resampling point, the end included
 */
public record Outcome(double logEvidence, List<Value> draws, List<Step> steps) {
  /**
   * One resampling point.
   *
   * @param site the label of the weight that mattered last, or {@link Machine#END}
   * @param survivors how many particles had offspring
   */
  public record Step(int site, double effectiveSampleSize, int survivors) {}

  /** The number of pauses, the end not counted. */
  public int barriers() {
    return steps.size() - 1;
  }

  public boolean allDied() {
    return draws.isEmpty();
  }

  /** The point with the smallest effective sample size. */
  public Step narrowest() {
    return Collections.min(steps, Comparator.comparingDouble(Step::effectiveSampleSize));
  }
}
