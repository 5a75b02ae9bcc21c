package org.lockstep.engine;

import java.util.concurrent.atomic.AtomicInteger;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.lockstep.interpreter.Machine;

/** A worker of the batched engine. Blocks claim chunks until none is left, which balances load. */
final class Block {
  record Advance(int barrier, AtomicInteger nextChunk) {}

  private Block() {}

  static Behavior<Advance> create(Run run, ActorRef<Coordinator.Command> coordinator, int index) {
    return run.hooks.worker(
        Behaviors.receiveMessage(
            step -> {
              work(run, step.nextChunk);
              run.hooks.send(() -> coordinator.tell(new Coordinator.Done(step.barrier, index)));
              return Behaviors.same();
            }));
  }

  private static void work(Run run, AtomicInteger nextChunk) {
    try {
      // A new one each round: old ones end up side by side in the heap, and share cache lines.
      Machine machine = run.newMachine();
      for (int chunk = nextChunk.getAndIncrement();
          chunk < run.smc.chunks() && !run.isAbandoned();
          chunk = nextChunk.getAndIncrement()) {
        run.smc.advanceChunk(chunk, machine);
      }
    } catch (RuntimeException failure) {
      run.fail(failure);
    }
  }
}
