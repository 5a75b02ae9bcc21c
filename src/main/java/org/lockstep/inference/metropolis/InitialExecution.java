package org.lockstep.inference.metropolis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.DrawPoint;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.LimitReached;
import org.lockstep.support.Problem;

/**
 * Finds an execution with a weight above zero, by a small particle filter that resamples at aligned
 * draws. Whole runs from the prior would not do: where every branch of a tree can kill one, none
 * lives.
 */
final class InitialExecution {
  private static final int FEWEST_PARTICLES = 64;

  /**
   * Resampling loses the values that were drawn first, so a filter that did so is run again with
   * more.
   */
  private static final int RESAMPLED_PARTICLES = 1024;

  private static final int MOST_TRIED = 100_000;

  /** The particles of one filter hold about this many draws at most. */
  private static final int MOST_HELD = 1_000_000;

  /** The search also ends after so many draws, however long the program is. */
  private static final long MOST_DRAWS = 50_000_000;

  /** A particle that reaches a limit has taken long to fail. */
  private static final int MOST_SLOW = 16;

  /** An execution so far, from its newest choice back. Clones share their past. */
  private record Path(
      @Nullable Path earlier, @Nullable RecordedDraw last, DrawPoint at, int draws) {}

  private final DrawStepper stepper;
  private boolean found;
  private boolean resampled;
  private int slow;
  private int longest = 1;
  private long draws;
  private int deathSite = Machine.END;
  private @Nullable LimitReached limit;

  private InitialExecution(DrawStepper stepper) {
    this.stepper = stepper;
  }

  static Execution find(DrawStepper stepper) {
    return new InitialExecution(stepper).search();
  }

  private Execution search() {
    int tried = 0;
    for (int particles = FEWEST_PARTICLES;
        tried < MOST_TRIED && draws < MOST_DRAWS;
        particles = Math.max(FEWEST_PARTICLES, Math.min(4 * particles, MOST_HELD / longest))) {
      Path path = filter(particles);
      if (path != null) {
        found = true;
        int more = Math.min(RESAMPLED_PARTICLES, MOST_HELD / Math.max(1, path.draws));
        Path better = resampled && more > particles ? filter(more) : null;
        return execution(better == null ? path : better);
      }
      tried += particles;
    }
    throw deathSite == Machine.END && limit != null
        ? limit
        : Problem.run(
            stepper.position(deathSite),
            String.format(
                Locale.ROOT,
                "no chain can start: %,d particles were tried, and the last of them got weight -inf here. Check that the model can produce the data",
                tried));
  }

  /** One finished particle, drawn by weight, or null if all died. */
  private @Nullable Path filter(int particles) {
    DrawPoint opening = stepper.open();
    Path[] paths = new Path[particles];
    Arrays.setAll(
        paths, i -> new Path(null, null, opening.openFixes() > 0 ? stepper.open() : opening, 0));
    double[] logWeights = new double[particles];
    while (true) {
      Path alive = null;
      for (int i = 0; i < particles; i++) {
        if (Double.isFinite(logWeights[i])) {
          logWeights[i] += advance(paths, i);
          alive = Double.isFinite(logWeights[i]) ? paths[i] : alive;
        }
      }
      if (alive == null) {
        return null;
      }
      // All that live are at the same aligned draw, or all are at the end.
      boolean finished = alive.at.distribution() == null;
      if (finished || Evidence.effectiveCount(logWeights) < particles / 2.0) {
        double total = Evidence.logSum(logWeights);
        Path[] parents = paths.clone();
        DiscreteSampler ancestors =
            GuideTableDiscreteSampler.of(
                stepper.random,
                Arrays.stream(logWeights).map(log -> Math.exp(log - total)).toArray());
        Arrays.setAll(paths, i -> parents[ancestors.sample()]);
        Arrays.fill(logWeights, 0);
        resampled |= !finished;
      }
      if (finished) {
        return paths[0];
      }
    }
  }

  /** Takes a particle to its next aligned draw, and returns the log weight that it gained. */
  private double advance(Path[] paths, int index) {
    Path path = paths[index];
    double logWeight = 0;
    try {
      for (Distribution next = path.at.distribution();
          next != null;
          next = path.at.aligned() ? null : path.at.distribution()) {
        Value value = stepper.draw(path.at);
        RecordedDraw choice =
            stepper.choose(path.at, value, DrawReuse.logDensity(next, value), path.draws);
        path = new Path(path, choice, choice.next(), path.draws + 1);
        logWeight += path.at.logWeight();
        draws++;
      }
    } catch (LimitReached reached) {
      limit = reached;
      if (!reached.isOverflow() && ++slow >= MOST_SLOW && !found) {
        throw reached.noting("in " + slow + " particles, while looking for a start");
      }
      return Double.NEGATIVE_INFINITY;
    }
    longest = Math.max(longest, path.draws);
    if (path.at.continuation().isDead()) {
      deathSite = path.at.site();
      return Double.NEGATIVE_INFINITY;
    }
    paths[index] = path;
    return logWeight;
  }

  private static Execution execution(Path end) {
    List<RecordedDraw> choices = new ArrayList<>();
    Path path = end;
    for (; path.earlier != null; path = path.earlier) {
      choices.add(Objects.requireNonNull(path.last));
    }
    Collections.reverse(choices);
    return new Execution(path.at, choices);
  }
}
