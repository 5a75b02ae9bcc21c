package org.lockstep.inference.metropolis;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.smc.Job;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.runtime.interpreter.DrawPoint;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.runtime.interpreter.PrintCall;
import org.lockstep.support.LimitReached;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/** Runs a program from one draw to the next, with one chain's machine and random numbers. */
public final class DrawStepper {
  /** What a stop at a draw costs, in steps. */
  private static final int STOP_STEPS = 10;

  public final RandomStream random;
  private final Job job;
  private final Machine machine;

  private long steps;
  private long runs;
  private int lastSite = Machine.END;

  /** The job must have been compiled to pause at draws. */
  public DrawStepper(Job job, long key, BooleanSupplier cancelled) {
    this(job, key, new Machine(job.settings().limits(), cancelled));
  }

  public DrawStepper(Job job, long key, Machine machine) {
    this.job = job;
    this.random = new RandomStream(key);
    this.machine = machine;
  }

  /** All its work so far. Choices are made by this, and never by the clock. */
  public long steps() {
    return steps;
  }

  /** How often it has run the program, in whole or in part. */
  public long runs() {
    return runs;
  }

  void countRun() {
    runs++;
  }

  /** Where it last stopped: after a death, the weight that killed. */
  public int lastSite() {
    return lastSite;
  }

  /** Runs the whole program with every draw from its own distribution. Null if it dies. */
  public @Nullable Execution fromPrior() {
    return run(this::draw);
  }

  /** Runs the whole program. Null if it dies, or if {@code values} gives null for a draw. */
  public @Nullable Execution run(Function<DrawPoint, @Nullable Value> values) {
    countRun();
    Execution execution = new Execution(open(), new ArrayList<>());
    DrawPoint at = execution.opening;
    for (Distribution next = at.distribution(); next != null; next = at.distribution()) {
      Value value = values.apply(at);
      if (value == null) {
        return null;
      }
      RecordedDraw choice =
          choose(at, value, DrawReuse.logDensity(next, value), execution.choices.size());
      execution.choices.add(choice);
      at = choice.next();
    }
    return at.continuation().isDead() || !Double.isFinite(execution.logWeight()) ? null : execution;
  }

  /** Runs up to the first draw. */
  DrawPoint open() {
    return resume(DrawPoint.before(job.start()), Value.Unit.UNIT);
  }

  DrawPoint resume(DrawPoint at, Value value) {
    machine.checkCancelled();
    DrawPoint next = machine.resume(at, value);
    steps += STOP_STEPS + machine.steps();
    lastSite = next.site();
    return next;
  }

  /** Gives a value to the draw that so many {@code earlier} ones come before. */
  RecordedDraw choose(DrawPoint at, Value value, double logDensity, int earlier) {
    int most = job.settings().caps().maxBarriers();
    if (earlier >= most) {
      throw new LimitReached(
          position(at.site()),
          "the model seems to draw for ever: one execution made more than "
              + Words.groupedCount(most, "draw")
              + ". If it needs more, raise --max-barriers");
    }
    return new RecordedDraw(at, value, logDensity, resume(at, value));
  }

  /** A new value from the draw's own distribution. */
  public Value draw(DrawPoint at) {
    try {
      return Objects.requireNonNull(at.distribution()).sample(random);
    } catch (ValueException refusal) {
      String detail = String.valueOf(refusal.getMessage());
      throw refusal.isOverflow()
          ? LimitReached.overflow(position(at.site()), detail)
          : Problem.run(position(at.site()), detail);
    }
  }

  Position position(int site) {
    return job.executable().position(site);
  }

  /** What was printed since the last draw, even if the model then failed. */
  List<PrintCall> printed() {
    return machine.printed();
  }
}
