package org.lockstep.inference.metropolis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.smc.Job;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.DrawPoint;
import org.lockstep.runtime.interpreter.PrintCall;
import org.lockstep.support.LimitReached;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;

/**
 * One Markov chain over a program's executions. An iteration is a sweep over the draws, from first
 * to last.
 *
 * <p>A step that changes the i-th draw leaves those before it alone, so the new execution has an
 * i-th draw too, with the same distribution, and the step back is the same step. Each such step
 * keeps the posterior, and so does taking them in turn. No draw is picked at random, which is why
 * the acceptance ratio has no term for the number of draws.
 */
public final class MetropolisSampler {
  /** Hears of each proposal after warm-up. */
  public interface Tally {
    /** {@code limit} is set if the proposal was rejected for reaching it. */
    void count(boolean accepted, @Nullable LimitReached limit);
  }

  /** How often a draw is also redrawn together with some that follow it. */
  private static final double BLOCK_SHARE = 0.2;

  /**
   * Of the dynamic draws in a row, so many are always visited, and the n-th after that with this
   * number over n as its chance. A simulation can make a great many, and to visit them all would
   * cost the square of that.
   */
  private static final double ALWAYS_VISITED = 50;

  /** Carrying pays if it moves at least one in so many of the later draws, which all run again. */
  private static final int CARRIED_ONE_IN = 32;

  /**
   * A walk can reach values that the prior all but rules out, such as a negative draw of {@code
   * normal(10, 1)}. Below this log ratio, a model that fails there has only rejected the proposal.
   */
  private static final double NEGLIGIBLE = -20;

  private final DrawStepper stepper;
  private final RandomStream random;
  private final Tally tally;
  private final List<StepTuning> aligned = new ArrayList<>();
  private final Map<Integer, StepTuning> dynamic = new HashMap<>();
  private final StepTuning whole = new StepTuning();
  private @Nullable Execution state;
  private boolean warmingUp;

  /** The job must have been compiled to pause at draws. */
  public MetropolisSampler(Job job, long key, Tally tally, BooleanSupplier cancelled) {
    this.stepper = new DrawStepper(job, key, cancelled);
    this.random = stepper.random;
    this.tally = tally;
  }

  /** The first call looks for a start. Sweeps change what it returns. */
  public Execution state() {
    if (state == null) {
      state = InitialExecution.find(stepper);
    }
    return state;
  }

  /** After a failure: what the model printed since its last draw. */
  public List<PrintCall> lastWords() {
    return stepper.printed();
  }

  /** Proposals adapt only while {@code adapting}, so that the later sweeps are a Markov chain. */
  public void sweep(boolean adapting) {
    warmingUp = adapting;
    List<RecordedDraw> choices = state().choices;
    if (!choices.isEmpty() && random.nextDouble() < whole.redrawShare()) {
      // From any execution, this can reach any other.
      redraw(0, Integer.MAX_VALUE, whole);
    }
    int ordinal = 0;
    int inARow = 0;
    for (int index = 0; index < choices.size(); index++) {
      DrawPoint at = choices.get(index).at();
      if (at.aligned()) {
        inARow = 0;
        if (ordinal == aligned.size()) {
          aligned.add(new StepTuning());
        }
        visit(index, aligned.get(ordinal++));
      } else if (++inARow * random.nextDouble() < ALWAYS_VISITED) {
        visit(index, dynamic.computeIfAbsent(at.site(), site -> new StepTuning()));
      }
    }
  }

  private void visit(int index, StepTuning tuning) {
    if (random.nextDouble() < tuning.redrawShare()) {
      redraw(index, 0, tuning);
    } else {
      walk(index, tuning, false);
    }
    if (tuning.carries) {
      walk(index, tuning, true);
    }
    if (random.nextDouble() < BLOCK_SHARE) {
      // A span of s or more has probability 1 / s, so long ones cost little on average.
      redraw(index, (int) (1 / random.nextDouble()));
    }
  }

  private RecordedDraw choice(int index) {
    return state().choices.get(index);
  }

  private void redraw(int index, int span, StepTuning tuning) {
    boolean moved = redraw(index, span);
    if (warmingUp) {
      tuning.learnRedraw(moved);
    }
  }

  /** Returns whether the chain moved. */
  private boolean redraw(int index, int span) {
    RecordedDraw old = choice(index);
    Value value;
    try {
      value = stepper.draw(old.at());
    } catch (LimitReached overflow) {
      return count(false, overflow);
    }
    if (span == 0 && value.equals(old.value())) {
      count(true, null);
      return false;
    }
    return decide(
        new Rerun(stepper, state(), index, span, false),
        value,
        DrawReuse.logDensity(old.distribution(), value),
        0);
  }

  private void walk(int index, StepTuning tuning, boolean carrying) {
    int parts = Double.isFinite(choice(index).logDensity()) ? RandomWalk.parts(choice(index)) : 0;
    for (int part = 0; part < parts; part++) {
      RecordedDraw old = choice(index);
      StepTuning.Stride stride = tuning.stride(part, carrying);
      RandomWalk walk = RandomWalk.from(old, part, stride.size, random);
      double logDensity = DrawReuse.logDensity(old.distribution(), walk.value());
      int later = state().choices.size() - index;
      Rerun rerun = new Rerun(stepper, state(), index, 0, carrying);
      boolean accepted =
          Double.isFinite(logDensity)
              ? decide(
                  rerun,
                  walk.value(),
                  logDensity,
                  logDensity - old.logDensity() + walk.logJacobian())
              : count(false, null);
      if (warmingUp) {
        stride.learn(accepted);
        tuning.carries |= (long) CARRIED_ONE_IN * rerun.carriable() >= later;
      }
    }
  }

  private boolean decide(Rerun rerun, Value value, double logDensity, double logRatio) {
    try {
      boolean accepted = rerun.run(value, logDensity, logRatio) > -random.exponential();
      if (accepted) {
        rerun.accept();
      }
      return count(accepted, null);
    } catch (OutOfMemory fatal) {
      throw fatal;
    } catch (Problem problem) {
      if (rerun.logDrawRatio() < NEGLIGIBLE) {
        return count(false, null);
      } else if (problem instanceof LimitReached limit) {
        return count(false, limit);
      }
      throw problem;
    }
  }

  private boolean count(boolean accepted, @Nullable LimitReached limit) {
    if (!warmingUp) {
      tally.count(accepted, limit);
    }
    return accepted;
  }
}
