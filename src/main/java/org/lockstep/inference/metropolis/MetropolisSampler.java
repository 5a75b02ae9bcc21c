package org.lockstep.inference.metropolis;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.prior.Coordinates;
import org.lockstep.inference.smc.Job;
import org.lockstep.language.distribution.OwnMoves;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.DrawPoint;
import org.lockstep.runtime.interpreter.PrintCall;
import org.lockstep.support.LimitReached;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;

/**
 * One Markov chain over a program's executions. An iteration makes sweeps over the single draws,
 * from first to last, and joint steps, as its {@link Kernel} says.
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

  /**
   * The same for a tempered chain, whose long steps would find faults that no draw of the prior
   * does.
   */
  private static final double NEGLIGIBLE_TEMPERED = -3;

  private final DrawStepper stepper;
  private final RandomStream random;
  private final Tally tally;
  private final double negligible;
  private Kernel kernel = new Kernel();
  private double power = 1;
  private @Nullable Execution state;
  private boolean warmingUp;

  /** The state's plain and its standardised vector, where they are known. */
  private final Map<Coordinates.Form, DrawLayout.Located> located =
      new EnumMap<>(Coordinates.Form.class);

  /** The job must have been compiled to pause at draws. */
  public MetropolisSampler(Job job, long key, Tally tally, BooleanSupplier cancelled) {
    this(new DrawStepper(job, key, cancelled), tally, NEGLIGIBLE);
  }

  private MetropolisSampler(DrawStepper stepper, Tally tally, double negligible) {
    this.stepper = stepper;
    this.random = stepper.random;
    this.tally = tally;
    this.negligible = negligible;
  }

  /**
   * For a particle of tempering. As in any particle, reaching a limit is an error, unless a number
   * overflowed.
   */
  public static MetropolisSampler tempered(DrawStepper stepper) {
    return new MetropolisSampler(
        stepper,
        (accepted, limit) -> {
          if (limit != null && !limit.isOverflow()) {
            throw limit;
          }
        },
        NEGLIGIBLE_TEMPERED);
  }

  /** Goes on from a copy of an execution. The target is the prior times the weight to a power. */
  public void startAt(Execution start, Kernel moves, double weightPower) {
    state = start.copy();
    kernel = moves;
    power = weightPower;
  }

  public Kernel kernel() {
    return kernel;
  }

  public RandomStream random() {
    return random;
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

  /**
   * Proposals adapt only while {@code adapting}, so that the later iterations are a Markov chain.
   */
  public void iterate(boolean adapting) {
    warmingUp = adapting;
    Kernel.Joint joint = kernel.joint;
    if (joint == null) {
      sweep();
      return;
    }
    located.clear();
    double[] shares = joint.mix().shares;
    for (int left = (int) (shares[MoveMix.SWEEP] + random.nextDouble()); left > 0; left--) {
      move(joint, MoveMix.SWEEP);
    }
    for (int left = (int) (joint.mix().jointMoves() + random.nextDouble()); left > 0; left--) {
      move(joint, random.pick(shares, 0, MoveMix.SWEEP));
    }
  }

  private void move(Kernel.Joint joint, int kind) {
    JointProposals proposals = joint.proposals();
    double[] before = warmingUp ? position(proposals.layout) : null;
    long steps = stepper.steps();
    if (kind == MoveMix.SWEEP) {
      sweep();
    } else {
      stepTogether(proposals, kind);
    }
    if (before != null) {
      joint
          .mix()
          .record(
              kind, stepper.steps() - steps, before, position(proposals.layout), proposals.spreads);
    }
  }

  /** The plain vector, and then the log weight. */
  private double[] position(DrawLayout layout) {
    double[] position =
        Arrays.copyOf(locate(layout, Coordinates.Form.PLAIN).u(), layout.size() + 1);
    position[layout.size()] = state().logWeight();
    return position;
  }

  private DrawLayout.Located locate(DrawLayout layout, Coordinates.Form form) {
    return located.computeIfAbsent(form, key -> layout.locate(state(), form, random));
  }

  /** No step leads to a state that lacks a vector, so none leads away from one. */
  private void stepTogether(JointProposals proposals, int kind) {
    Coordinates.Form form = JointProposals.form(kind);
    DrawLayout.Located from = locate(proposals.layout, form);
    if (Double.isNaN(from.logDensity())) {
      return;
    }
    StepTuning.Stride stride = kernel.jointStride(kind);
    JointProposals.Step step = proposals.propose(kind, from.u(), stride.size, random);
    DrawLayout.Reader reader = proposals.layout.reader(step.u(), form, false);
    Rerun rerun =
        new Rerun(
            stepper,
            state(),
            proposals.layout.indices(state())[0],
            0,
            form != Coordinates.Form.PLAIN,
            power);
    // Its tails reach absurd values. A fault that matters is left for the single steps to find.
    boolean accepted =
        decide(
            rerun,
            () -> rerun.run(reader, step.logRatio() - from.logDensity()),
            Double.POSITIVE_INFINITY);
    if (accepted) {
      located.put(form, reader.located());
    }
    if (warmingUp) {
      stride.learn(accepted);
    }
  }

  private void sweep() {
    List<RecordedDraw> choices = state().choices;
    StepTuning whole = kernel.whole;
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
        visit(index, kernel.aligned(ordinal++));
      } else if (++inARow * random.nextDouble() < ALWAYS_VISITED) {
        visit(index, kernel.dynamic(at.site()));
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
        new Rerun(stepper, state(), index, span, false, power),
        value,
        DrawReuse.logDensity(old.distribution(), value),
        0);
  }

  private void walk(int index, StepTuning tuning, boolean carrying) {
    OwnMoves own = choice(index).distribution() instanceof OwnMoves moves ? moves : null;
    int parts =
        own != null
            ? own.kindsOfMove()
            : Double.isFinite(choice(index).logDensity()) ? RandomWalk.parts(choice(index)) : 0;
    for (int part = 0; part < parts; part++) {
      for (int left = own == null ? 1 : own.repeats(part); left > 0; left--) {
        step(index, part, tuning, carrying);
      }
    }
  }

  private void step(int index, int part, StepTuning tuning, boolean carrying) {
    RecordedDraw old = choice(index);
    StepTuning.Stride stride = tuning.stride(part, carrying);
    Value value;
    double logDensity;
    double logRatio;
    if (old.distribution() instanceof OwnMoves own) {
      OwnMoves.Move move = own.move(old.value(), part, stride.size, random);
      value = move.value();
      logRatio = move.logRatio();
      logDensity = Double.isFinite(logRatio) ? DrawReuse.logDensity(own, value) : logRatio;
    } else {
      RandomWalk walk = RandomWalk.from(old, part, stride.size, random);
      value = walk.value();
      logDensity = DrawReuse.logDensity(old.distribution(), value);
      logRatio = logDensity - old.logDensity() + walk.logJacobian();
    }
    int later = state().choices.size() - index;
    Rerun rerun = new Rerun(stepper, state(), index, 0, carrying, power);
    boolean accepted =
        Double.isFinite(logRatio) ? decide(rerun, value, logDensity, logRatio) : count(false, null);
    if (warmingUp) {
      stride.learn(accepted);
      tuning.carries |= (long) CARRIED_ONE_IN * rerun.carriable() >= later;
    }
  }

  private boolean decide(Rerun rerun, Value value, double logDensity, double logRatio) {
    return decide(rerun, () -> rerun.run(value, logDensity, logRatio), negligible);
  }

  /** A failure is only a rejection if the prior's part of the ratio is below {@code excused}. */
  private boolean decide(Rerun rerun, DoubleSupplier logRatio, double excused) {
    boolean accepted;
    try {
      accepted = logRatio.getAsDouble() > -random.exponential();
    } catch (OutOfMemory fatal) {
      throw fatal;
    } catch (Problem problem) {
      if (rerun.logDrawRatio() < excused) {
        return count(false, null);
      } else if (problem instanceof LimitReached limit) {
        return count(false, limit);
      }
      throw problem;
    }
    if (accepted) {
      rerun.accept();
      located.clear();
    }
    return count(accepted, null);
  }

  private boolean count(boolean accepted, @Nullable LimitReached limit) {
    if (!warmingUp) {
      tally.count(accepted, limit);
    }
    return accepted;
  }
}
