package org.lockstep.inference.guide;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.prior.Priors;
import org.lockstep.inference.smc.Job;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;
import org.lockstep.support.TimedOut;

/**
 * What a few trial particles say of a model. It decides the sizes of runs, so it counts steps and
 * never seconds.
 *
 * @param simulates whether the model draws anything but the inputs that a guide supplies
 * @param steps of a typical particle, for a model that does not simulate
 */
public record ModelCost(boolean simulates, long steps) {
  private static final int TRIALS = 7;

  /** The steps that one round of pilots may take, where the likelihood is exact. */
  private static final long ROUND_STEPS = 3_000_000;

  private static final int FEWEST_EXACT = 20;
  private static final int MOST_EXACT = 2500;
  private static final int SIMULATING = 1000;
  private static final long EFFORT_IN_PILOTS = 8000;

  /** The job must never pause. It {@code drawsInputs} if they have priors and no guide. */
  public static ModelCost of(
      Job job, @Nullable Priors priors, boolean drawsInputs, BooleanSupplier cancelled) {
    if (job.alignment().simulates() || drawsInputs) {
      return new ModelCost(true, 0);
    }
    List<Continuation> starts =
        priors == null
            ? List.of(job.start())
            : priors.possibleDraws(TRIALS, new RandomStream(0)).stream()
                .map(point -> job.given(point.inputs()).start())
                .toList();
    DoubleStream.Builder steps = DoubleStream.builder();
    for (Continuation start : starts) {
      Machine machine = new Machine(job.settings().limits(), cancelled);
      try {
        machine.advance(start, 0);
      } catch (TimedOut | OutOfMemory cutShort) {
        // The steps so far would depend on the machine, and so would a seed's numbers.
        throw cutShort;
      } catch (Problem ofTheModel) {
        // Only an error in a real particle may end the run.
      }

      steps.add((double) machine.steps());
    }
    return new ModelCost(false, (long) new Sample(steps.build().toArray()).quantile(0.75));
  }

  /**
   * The default cap on all of a search's particles: 20 million, or fewer of a slow exact
   * likelihood.
   */
  public long usualEffort() {
    return EFFORT_IN_PILOTS * (simulates ? MOST_EXACT : particles());
  }

  /** The size of a pilot run. */
  public int particles() {
    return simulates
        ? SIMULATING
        : (int)
            Math.max(
                FEWEST_EXACT,
                Math.min(MOST_EXACT, ROUND_STEPS / PilotRuns.RUNS / Math.max(1, steps)));
  }
}
