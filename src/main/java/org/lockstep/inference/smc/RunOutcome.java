package org.lockstep.inference.smc;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.density.WeightedPoints;
import org.lockstep.inference.estimate.Ancestry;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.support.Problem;

/**
 * The result of one run.
 *
 * @param logEvidence {@code -inf} if all particles died
 * @param draws equally weighted, after the last resampling; none if all particles died
 * @param steps every resampling point, the end included
 * @param approximations for a few evenly spaced draws, their calls that have a numerical error
 * @param inputs for a few evenly spaced draws, the inputs that have priors
 * @param starts for a pilot, where its final particles began
 * @param overflowed whether a guided or tempered particle was killed because a parameter overflowed
 */
public record RunOutcome(
    double logEvidence,
    List<Value> draws,
    List<Step> steps,
    Ancestry ancestry,
    List<List<Extension.Call>> approximations,
    List<Map<String, Value>> inputs,
    List<Weighted> starts,
    boolean overflowed) {
  /**
   * One resampling point.
   *
   * @param site the label of the weight that mattered last, or {@link Machine#END}
   * @param ancestors how many of the first particles still have descendants after it
   */
  public record Step(int site, double effectiveSampleSize, int ancestors) {}

  /** A start, and the log of the share of the run's final weight that its descendants hold. */
  public record Weighted(Guide.Start start, double logShare) {}

  /**
   * The starts of some runs, weighted toward the posterior as far as leaves them worth enough. Null
   * if none has coordinates.
   *
   * @param leastSize that worth, from the number of points and their dimension
   */
  public static @Nullable WeightedPoints cloud(
      List<RunOutcome> runs, ToDoubleBiFunction<Integer, Integer> leastSize) {
    List<double[]> points = new ArrayList<>();
    DoubleStream.Builder logWeights = DoubleStream.builder();
    for (RunOutcome run : runs) {
      for (Weighted start : run.starts) {
        if (start.start.coordinates().length > 0 && start.logShare > Double.NEGATIVE_INFINITY) {
          points.add(start.start.coordinates());
          logWeights.add(run.logEvidence + start.logShare);
        }
      }
    }
    return points.isEmpty()
        ? null
        : WeightedPoints.tempered(
            points,
            logWeights.build().toArray(),
            leastSize.applyAsDouble(points.size(), points.get(0).length));
  }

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

  /** What to tell a user if all particles died. */
  public Problem death(Job job) {
    return Problem.run(
        job.executable().position(narrowest().site()),
        "every particle has weight -inf here, so the estimated evidence is zero. Check that the model can produce the data, or raise --particles");
  }
}
