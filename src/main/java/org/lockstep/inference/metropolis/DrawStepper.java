package org.lockstep.inference.metropolis;

import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.lockstep.inference.smc.Job;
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
final class DrawStepper {
  final RandomStream random;
  private final Job job;
  private final Machine machine;

  DrawStepper(Job job, long key, BooleanSupplier cancelled) {
    this.job = job;
    this.random = new RandomStream(key);
    this.machine = new Machine(job.settings().limits(), cancelled);
  }

  /** Runs up to the first draw. */
  DrawPoint open() {
    return resume(DrawPoint.before(job.start()), Value.Unit.UNIT);
  }

  DrawPoint resume(DrawPoint at, Value value) {
    machine.checkCancelled();
    return machine.resume(at, value);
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
  Value draw(DrawPoint at) {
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
