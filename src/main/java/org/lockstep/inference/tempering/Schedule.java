package org.lockstep.inference.tempering;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.metropolis.DrawStepper;
import org.lockstep.inference.metropolis.Execution;
import org.lockstep.inference.metropolis.Kernel;
import org.lockstep.inference.metropolis.MetropolisSampler;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Mover;
import org.lockstep.inference.smc.ParticleStep;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.LimitReached;

/**
 * Tempering with every step and move fixed beforehand, which keeps the evidence unbiased (Del
 * Moral, Doucet and Jasra, 2006).
 *
 * <p>A particle begins as a run from the prior. In each later round it makes a short chain. Every
 * state of the chain is weighed for the next step, the particle takes their mean weight, and it
 * goes on from one that is drawn by weight. So no state is wasted (compare Dau and Chopin, 2022).
 *
 * @param marks what a run's outcome should say of each final execution
 */
public record Schedule(Job job, List<Level> levels, Function<Execution, double[]> marks)
    implements Mover {
  /**
   * One target on the way.
   *
   * @param length the iterations of a particle's chain
   * @param runs about how often that runs the program
   */
  public record Level(double power, Kernel kernel, int length, double runs) {}

  /** A particle between two rounds. Its execution never changes, so clones share it. */
  private static final class Waiting extends Continuation {
    final Execution execution;

    Waiting(Execution execution) {
      this.execution = execution;
    }

    @Override
    protected @Nullable Value resume(Machine machine, Value value) {
      throw new IllegalStateException("only its schedule can move a tempered particle");
    }
  }

  public Schedule marking(Function<Execution, double[]> other) {
    return new Schedule(job, levels, other);
  }

  /** About how often one particle runs the program. */
  public long runs() {
    return 1 + (long) levels.stream().mapToDouble(Level::runs).sum();
  }

  @Override
  public ParticleStep move(Machine machine, Continuation from, int round, long key) {
    DrawStepper stepper = new DrawStepper(job, key, machine);
    if (round == 0) {
      return begin(stepper, machine);
    }
    Level level = levels.get(round - 1);
    double step = round < levels.size() ? levels.get(round).power - level.power : 0;
    MetropolisSampler sampler = MetropolisSampler.tempered(stepper);
    Execution chosen = ((Waiting) from).execution;
    sampler.startAt(chosen, new Kernel(level.kernel), level.power);
    double logTotal = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < level.length; i++) {
      sampler.iterate(false);
      double logWeight = step * sampler.state().logWeight();
      logTotal = Evidence.logSum(new double[] {logTotal, logWeight});
      if (logTotal - logWeight <= stepper.random.exponential()) {
        chosen = sampler.state().copy();
      }
    }
    machine.keepPrinted(List.of());
    return round < levels.size()
        ? waiting(chosen, logTotal - Math.log(level.length))
        : ParticleStep.finished(
            sampler.state().end(),
            sampler.state().approximations(),
            marks.apply(sampler.state()),
            0);
  }

  private ParticleStep begin(DrawStepper stepper, Machine machine) {
    Execution execution;
    try {
      execution = stepper.fromPrior();
    } catch (LimitReached reached) {
      if (!reached.isOverflow()) {
        throw reached;
      }
      return ParticleStep.dead(Machine.END, true);
    }
    if (execution == null) {
      return ParticleStep.dead(stepper.lastSite(), false);
    }
    machine.keepPrinted(execution.printed().limit(Machine.MOST_PRINTED).toList());
    return waiting(execution, levels.get(0).power * execution.logWeight());
  }

  private static ParticleStep waiting(Execution execution, double logWeight) {
    return new ParticleStep(new Waiting(execution), logWeight, SITE, Machine.END, null, false);
  }
}
