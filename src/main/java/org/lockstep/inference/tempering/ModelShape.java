package org.lockstep.inference.tempering;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.metropolis.DrawStepper;
import org.lockstep.inference.metropolis.Execution;
import org.lockstep.inference.smc.Job;
import org.lockstep.runtime.interpreter.DrawPoint;
import org.lockstep.support.LimitReached;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;
import org.lockstep.support.TimedOut;

/**
 * What a few runs from the prior say of a model's draws. It is the same for every seed.
 *
 * @param draws the most that one run made; above {@link #MOST_DRAWS} if the model cannot be
 *     tempered
 * @param dynamic whether any was not aligned
 * @param sequential whether weights come between draws, so that SMC can weed out particles early
 * @param severalModes whether it calls a solver that is known to have them
 * @param steps about what a typical run costs, in steps of the program
 */
public record ModelShape(
    int draws, boolean dynamic, boolean sequential, boolean severalModes, long steps) {
  /**
   * A sweep over more draws than this costs too much to make one for every particle and barrier.
   */
  private static final int MOST_DRAWS = 1000;

  private static final int MOST_DYNAMIC_DRAWS = 200;
  private static final int TRIALS = 7;
  private static final int FEWEST_SEQUENTIAL = 3;

  /** A step of a solver takes about so many times as long as one of the program. */
  private static final long SOLVER_STEP = 5;

  /** A slow model's usual pilot is too small to hold several modes. */
  public static final int PARTICLES_FOR_MODES = 200;

  private static final long SLOW = 10_000;
  private static final long VERY_SLOW = 400_000;

  /** In so few dimensions, a fitted density can stand in for a population of chains. */
  private static final int FEW_DRAWS = 5;

  /** Counts what one run draws. */
  private static final class Trial {
    int draws;
    int afterWeights;
    boolean dynamic;

    boolean goesOn(DrawPoint at) {
      afterWeights += draws > 0 && at.logWeight() != 0 ? 1 : 0;
      dynamic |= !at.aligned();
      return ++draws <= (dynamic ? MOST_DYNAMIC_DRAWS : MOST_DRAWS);
    }
  }

  /** The job must pause at draws. */
  public static ModelShape of(Job job, BooleanSupplier cancelled) {
    DrawStepper stepper = new DrawStepper(job, 0, cancelled);
    ModelShape unfit = new ModelShape(Integer.MAX_VALUE, true, true, false, 0);
    List<Trial> trials = new ArrayList<>();
    boolean severalModes = false;
    DoubleStream.Builder steps = DoubleStream.builder();
    for (int lived = 0; lived < TRIALS && trials.size() < 8 * TRIALS; ) {
      Trial trial = new Trial();
      trials.add(trial);
      long before = stepper.steps();
      try {
        Execution execution = stepper.run(at -> trial.goesOn(at) ? stepper.draw(at) : null);
        if (execution != null) {
          severalModes |=
              execution.approximations().stream()
                  .anyMatch(call -> call.function().hasSeveralModes());
          lived++;
          steps.add((double) (stepper.steps() - before));
        } else if (trial.draws > (trial.dynamic ? MOST_DYNAMIC_DRAWS : MOST_DRAWS)) {
          return unfit;
        }
      } catch (TimedOut | OutOfMemory cutShort) {
        throw cutShort;
      } catch (Problem ofTheModel) {
        // Only an error in a real particle may end the run.
        if (!(ofTheModel instanceof LimitReached limit && limit.isOverflow())) {
          return unfit;
        }
      }
    }
    Sample costs = new Sample(steps.build().toArray());
    return costs.size() == 0
        ? unfit
        : new ModelShape(
            trials.stream().mapToInt(trial -> trial.draws).max().orElseThrow(),
            trials.stream().anyMatch(trial -> trial.dynamic),
            trials.stream().anyMatch(trial -> trial.afterWeights >= FEWEST_SEQUENTIAL),
            severalModes,
            (job.approximates() ? SOLVER_STEP : 1) * (long) costs.quantile(0.75));
  }

  /** Whether it has a few draws, and runs from the prior live. */
  public boolean suitsTempering() {
    return draws > 0 && draws <= MOST_DRAWS;
  }

  public boolean isSlow() {
    return steps > SLOW;
  }

  /**
   * Whether a small pilot will do unless it meets a valley. With many draws valleys are too common
   * to tell anything, and known modes need a large pilot from the start.
   */
  public boolean suitsSmallPilot() {
    return draws <= FEW_DRAWS && !dynamic && !severalModes;
  }

  /** Whether a tempering pilot would take minutes. */
  public boolean isVerySlow() {
    return steps > VERY_SLOW;
  }

  /** The size of a pilot: smaller for a slow model. */
  public int pilotParticles() {
    return suitsTempering()
        ? (int)
            Math.max(
                severalModes ? PARTICLES_FOR_MODES : 40,
                Math.min(300, 12_000 / Math.sqrt((double) steps)))
        : 100;
  }
}
