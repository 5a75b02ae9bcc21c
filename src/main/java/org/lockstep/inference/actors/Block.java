package org.lockstep.inference.actors;

import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.lockstep.runtime.interpreter.Machine;

/** A worker of the batched engine. Blocks claim chunks until none is left, which balances load. */
final class Block {
  record Advance(int barrier, ChunkQueue chunks) {}

  private Block() {}

  static Behavior<Advance> create(Run run, ActorRef<Coordinator.Command> coordinator, int index) {
    return run.hooks.worker(
        Behaviors.receiveMessage(
            step -> {
              work(run, step.chunks);
              run.hooks.send(() -> coordinator.tell(new Coordinator.Done(step.barrier, index)));
              return Behaviors.same();
            }));
  }

  private static void work(Run run, ChunkQueue chunks) {
    try {
      Machine machine = run.machine();
      int thread = run.threadNumber();
      for (int chunk = chunks.claim(thread);
          chunk != ChunkQueue.NONE && !run.isAbandoned();
          chunk = chunks.claim(thread)) {
        run.smc.advanceChunk(chunk, machine);
      }
    } catch (RuntimeException failure) {
      run.fail(failure);
    } catch (OutOfMemoryError full) {
      run.heapIsFull = true;
    }
  }
}
