package org.lockstep.inference.smc;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Continuation;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.LimitReached;

/**
 * A live particle together with what it inherits apart from its program's state. It stands in for
 * the particle, so engines clone both without knowing. Only runs that need one make one.
 */
final class TrackedParticle extends Continuation {
  private final Continuation particle;
  final Guide.@Nullable Start start;
  final List<Extension.Call> approximations;

  /** The part of the guide's correction that its weight has not had yet. */
  private final double owed;

  TrackedParticle(
      Continuation particle,
      Guide.@Nullable Start start,
      double owed,
      List<Extension.Call> approximations) {
    this.particle = particle;
    this.start = start;
    this.owed = owed;
    this.approximations = approximations;
  }

  /** Moves a particle through the round that ends at this barrier. */
  static ParticleStep advance(Job job, int barrier, Machine machine, Continuation from, long key) {
    Guide guide = job.guide();
    if (from.isDead()) {
      return ParticleStep.of(machine, machine.advance(from, key));
    }
    TrackedParticle old =
        from instanceof TrackedParticle tracked ? tracked : begin(guide, from, key);
    if (old.owed == Double.NEGATIVE_INFINITY) {
      return ParticleStep.dead(Machine.END, false);
    }
    Guide.Start start = old.start;
    Continuation next;
    try {
      next =
          start == null
              ? machine.advance(old.particle, key)
              : machine.advance(old.particle, key, start.values());
    } catch (LimitReached reached) {
      // A guide looks far into a vague prior's tails, where a likelihood is as good as zero.
      if (start == null || !reached.isOverflow()) {
        throw reached;
      }
      return ParticleStep.dead(Machine.END, true);
    }
    if (next.isDead()) {
      return ParticleStep.of(machine, next);
    }
    int left = guide == null ? 0 : guide.barriers() - barrier;
    double paid = next.isFinished() || left <= 1 ? old.owed : old.owed / left;
    List<Extension.Call> calls =
        machine.approximations().isEmpty()
            ? old.approximations
            : Stream.concat(old.approximations.stream(), machine.approximations().stream())
                .toList();
    return new ParticleStep(
        new TrackedParticle(next, start, old.owed - paid, calls),
        machine.logWeight() + paid,
        machine.site(),
        machine.lastWeightSite(),
        null,
        false);
  }

  /** The particle itself, whether or not it is tracked. */
  static Continuation unpacked(Continuation particle) {
    return particle instanceof TrackedParticle tracked ? tracked.particle : particle;
  }

  private static TrackedParticle begin(@Nullable Guide guide, Continuation program, long key) {
    Guide.Start start =
        guide == null ? null : guide.draw(new RandomStream(RandomStream.derive(key, -2)));
    return new TrackedParticle(
        program, start, start == null ? 0 : start.logCorrection(), List.of());
  }

  @Override
  protected @Nullable Value resume(Machine machine, Value value) {
    throw new IllegalStateException("a tracked particle must be unpacked before it runs");
  }
}
