package org.lockstep.inference.actors;

import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.ExtensibleBehavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.smc.ParticleStep;
import org.lockstep.runtime.interpreter.Continuation;

/** One particle: it holds its continuation and runs the interpreter from pause to pause. */
final class Particle extends ExtensibleBehavior<Particle.Command> {
  sealed interface Command permits Advance, StopParticle {}

  record Advance(int barrier, int slot, ParticleStep.Rule rule) implements Command {}

  private final Run run;
  private final ActorRef<Group.Command> group;
  private final int seat;
  private Continuation state;
  private boolean dismissed;

  private Particle(Run run, ActorRef<Group.Command> group, int seat, Continuation state) {
    this.run = run;
    this.group = group;
    this.seat = seat;
    this.state = state;
  }

  static Behavior<Command> create(
      Run run, ActorRef<Group.Command> group, int seat, Continuation state) {
    return run.hooks.worker(new Particle(run, group, seat, state));
  }

  @Override
  public Behavior<Command> receive(TypedActorContext<Command> context, Command command) {
    if (!(command instanceof Advance step)) {
      dismissed = true;
      return Behaviors.stopped();
    }
    Group.Report report = new Group.Report(step, seat, move(step));
    run.hooks.send(() -> group.tell(report));
    return Behaviors.same();
  }

  /** A particle that fails still reports, so that the barrier never waits for it. */
  private @Nullable ParticleStep move(Advance step) {
    if (run.isAbandoned()) {
      return null;
    }
    try {
      ParticleStep move = step.rule.apply(run.machine(), state, step.slot);
      state = move.next();
      return move;
    } catch (RuntimeException failure) {
      run.fail(failure);
    } catch (OutOfMemoryError full) {
      run.heapIsFull = true;
    }
    return null;
  }

  /** It reports its own loss, since watching every particle would add messages to each clone. */
  @Override
  public Behavior<Command> receiveSignal(TypedActorContext<Command> context, Signal signal) {
    if (signal instanceof PostStop && !dismissed && !run.isEnding) {
      group.tell(new Group.Lost(seat, context.asJava().getSelf()));
    }
    return Behaviors.same();
  }
}
