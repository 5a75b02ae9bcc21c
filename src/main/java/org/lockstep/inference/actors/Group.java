package org.lockstep.inference.actors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.smc.ParticleStep;

/**
 * The parent of about a hundred particle actors, which spawns, stops and gathers for the
 * coordinator. One parent for all would serialise that work, and its child table would be slow.
 */
final class Group {
  static final int SIZE = 100;

  sealed interface Command {}

  record Begin(int barrier) implements Command {}

  /** Has no move if the run is being abandoned. */
  record Report(Particle.Advance step, int seat, @Nullable ParticleStep move) implements Command {}

  /** The actor in a seat has stopped without being told to. */
  record Lost(int seat, ActorRef<Particle.Command> particle) implements Command {}

  private final ActorContext<Command> context;
  private final Run run;
  private final SlotAssignment slotAssignment;
  private final ActorRef<Coordinator.Command> coordinator;
  private final int first;
  private final Props dispatcher;
  private final List<@Nullable ActorRef<Particle.Command>> members;
  private final int[] rebuilds;
  private final BitSet awaited = new BitSet();
  private int barrier = -1;

  private Group(
      ActorContext<Command> context,
      Run run,
      SlotAssignment slotAssignment,
      ActorRef<Coordinator.Command> coordinator,
      int index) {
    this.context = context;
    this.run = run;
    this.slotAssignment = slotAssignment;
    this.coordinator = coordinator;
    this.first = index * SIZE;
    this.dispatcher = SharedPool.ofGroup(index);
    this.rebuilds = new int[Math.min(SIZE, slotAssignment.isNew.length - first)];
    this.members = new ArrayList<>(Collections.nCopies(rebuilds.length, null));
  }

  static Behavior<Command> create(
      Run run,
      SlotAssignment slotAssignment,
      ActorRef<Coordinator.Command> coordinator,
      int index) {
    return Behaviors.setup(
        context -> {
          Group group = new Group(context, run, slotAssignment, coordinator, index);
          return Behaviors.receive((ignored, command) -> group.onCommand(command));
        });
  }

  private Behavior<Command> onCommand(Command command) {
    if (command instanceof Report report) {
      onReport(report);
    } else if (command instanceof Begin begin) {
      onBegin(begin);
    } else if (command instanceof Lost lost) {
      onLost(lost);
    }
    return Behaviors.same();
  }

  private void onBegin(Begin begin) {
    barrier = begin.barrier;
    slotAssignment.threadOfGroup[first / SIZE] = Thread.currentThread();
    awaited.set(0, members.size());
    Arrays.fill(rebuilds, 0);
    for (int seat = 0; seat < members.size(); seat++) {
      if (barrier > 0 && slotAssignment.isNew[first + seat]) {
        ActorRef<Particle.Command> childless = members.set(seat, null);
        run.hooks.stop(() -> stop(childless));
        run.hooks.cloned();
      }
      advance(seat);
    }
  }

  private static void stop(@Nullable ActorRef<Particle.Command> particle) {
    if (particle != null) {
      particle.tell(StopParticle.NO_OFFSPRING);
    }
  }

  /** An empty seat gets a new actor, which shares the continuation that its slot starts from. */
  private void advance(int seat) {
    int slot = slotAssignment.slotOfSeat[first + seat];
    ActorRef<Particle.Command> particle = members.get(seat);
    if (particle == null) {
      particle =
          context.spawnAnonymous(
              Particle.create(run, context.getSelf(), seat, run.smc.parent(slot)), dispatcher);

      members.set(seat, particle);
    }
    particle.tell(new Particle.Advance(barrier, slot, run.smc.rule()));
  }

  private void onReport(Report report) {
    Particle.Advance step = report.step;
    if (run.hooks.counts(step.slot(), step.barrier() == barrier && awaited.get(report.seat))) {
      slotAssignment.moves[first + report.seat] = report.move;
      arrive(report.seat);
    }
  }

  private void arrive(int seat) {
    awaited.clear(seat);
    if (awaited.isEmpty()) {
      coordinator.tell(new Coordinator.Done(barrier, first / SIZE));
    }
  }

  private void onLost(Lost lost) {
    int seat = lost.seat;
    if (lost.particle.equals(members.get(seat))) {
      members.set(seat, null);
      if (awaited.get(seat) && ++rebuilds[seat] > Run.MAX_REBUILDS) {
        run.fail(Run.keepsFailing("particle " + slotAssignment.slotOfSeat[first + seat]));
        arrive(seat);
      } else if (awaited.get(seat)) {
        advance(seat);
      }
    }
  }
}
