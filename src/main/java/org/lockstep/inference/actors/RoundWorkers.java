package org.lockstep.inference.actors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.lockstep.inference.smc.Smc;
import org.lockstep.support.Problem;

/** The coordinator's children, each of which answers a round with one {@link Coordinator.Done}. */
sealed interface RoundWorkers {
  int size();

  void begin();

  /** Finishes a round in which every child has answered. */
  void end();

  /** Replaces a child that died, or throws if that cannot be done. */
  void replace(ActorRef<Void> child);

  static RoundWorkers create(ActorContext<Coordinator.Command> context, Run run) {
    return run.engine == Engine.ACTORS ? new Particles(context, run) : new Blocks(context, run);
  }

  final class Particles implements RoundWorkers {
    private final Smc smc;
    private final SlotAssignment slotAssignment;
    private final List<ActorRef<Group.Command>> groups = new ArrayList<>();

    private Particles(ActorContext<Coordinator.Command> context, Run run) {
      smc = run.smc;
      slotAssignment = new SlotAssignment(smc.settings().particles());
      for (int index = 0; index * Group.SIZE < slotAssignment.isNew.length; index++) {
        groups.add(
            context.spawnAnonymous(Group.create(run, slotAssignment, context.getSelf(), index)));
        context.watch(groups.get(index));
      }
    }

    @Override
    public int size() {
      return groups.size();
    }

    @Override
    public void begin() {
      IntStream.range(0, smc.chunks()).forEach(smc::resample);
      slotAssignment.arrange(smc);
      Group.Begin begin = new Group.Begin(smc.barrier());
      // A thread runs the actors that it woke last, and other threads take the earliest. In this
      // order, most groups stay with the core whose cache holds them.
      List<ActorRef<Group.Command>> own = new ArrayList<>();
      for (int index = 0; index < groups.size(); index++) {
        if (Thread.currentThread().equals(slotAssignment.threadOfGroup[index])) {
          own.add(groups.get(index));
        } else {
          groups.get(index).tell(begin);
        }
      }
      own.forEach(group -> group.tell(begin));
    }

    @Override
    public void end() {
      slotAssignment.report(smc);
      IntStream.range(0, smc.chunks()).forEach(smc::seal);
    }

    @Override
    public void replace(ActorRef<Void> child) {
      throw Problem.run("internal error: the parent of a group of particles stopped");
    }
  }

  final class Blocks implements RoundWorkers {
    private final ActorContext<Coordinator.Command> context;
    private final Run run;
    private final List<ActorRef<Block.Advance>> blocks = new ArrayList<>();
    private final int[] rebuilds;
    private Block.Advance step = new Block.Advance(0, new ChunkQueue(0, 0));

    private Blocks(ActorContext<Coordinator.Command> context, Run run) {
      this.context = context;
      this.run = run;
      this.rebuilds = new int[Math.min(run.threads, run.smc.chunks())];
      for (int index = 0; index < rebuilds.length; index++) {
        blocks.add(spawn(index));
      }
    }

    private ActorRef<Block.Advance> spawn(int index) {
      ActorRef<Block.Advance> block =
          context.spawnAnonymous(Block.create(run, context.getSelf(), index));
      context.watch(block);
      return block;
    }

    @Override
    public int size() {
      return blocks.size();
    }

    @Override
    public void begin() {
      Arrays.fill(rebuilds, 0);
      step = new Block.Advance(run.smc.barrier(), new ChunkQueue(run.smc.chunks(), blocks.size()));
      blocks.forEach(block -> block.tell(step));
    }

    @Override
    public void end() {
      // Each block has sealed the chunks that it ran.
    }

    /** An actor only dies between messages, so a chunk that it claimed is never half done. */
    @Override
    public void replace(ActorRef<Void> child) {
      int index = blocks.indexOf(child.<Block.Advance>unsafeUpcast());
      if (++rebuilds[index] > Run.MAX_REBUILDS) {
        throw Run.keepsFailing("a block of particles");
      }
      blocks.set(index, spawn(index));
      blocks.get(index).tell(step);
    }
  }
}
