package org.lockstep.inference.actors;

import java.util.BitSet;
import java.util.concurrent.CancellationException;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.smc.RunOutcome;

/** Drives one run: it starts each round, waits at the barrier, and has {@link Smc} resample. */
final class Coordinator {
  sealed interface Command {}

  record Done(int barrier, int child) implements Command {}

  private final Run run;
  private final RoundWorkers roundWorkers;
  private final BitSet awaited = new BitSet();
  private @Nullable RunOutcome outcome;
  private RuntimeException failure = new CancellationException();

  private Coordinator(Run run, RoundWorkers roundWorkers) {
    this.run = run;
    this.roundWorkers = roundWorkers;
  }

  static Behavior<Command> create(Run run) {
    return Behaviors.setup(
        context -> {
          Coordinator coordinator = new Coordinator(run, RoundWorkers.create(context, run));
          coordinator.begin();
          return Behaviors.receive(Command.class)
              .onMessage(Done.class, done -> coordinator.guarded(() -> coordinator.onDone(done)))
              .onSignal(
                  Terminated.class,
                  lost ->
                      coordinator.guarded(() -> coordinator.roundWorkers.replace(lost.getRef())))
              .onSignal(PostStop.class, stopped -> coordinator.onStopped())
              .build();
        });
  }

  private void begin() {
    awaited.set(0, roundWorkers.size());
    run.renewMachines();
    roundWorkers.begin();
  }

  private void onDone(Done done) {
    if (done.barrier != run.smc.barrier() || !awaited.get(done.child)) {
      return;
    }
    awaited.clear(done.child);
    if (awaited.isEmpty()) {
      run.check();
      run.hooks.barrierReached(done.barrier);
      roundWorkers.end();
      outcome = run.smc.closeBarrier();
      if (outcome == null) {
        begin();
      }
    }
  }

  private Behavior<Command> guarded(Runnable action) {
    try {
      action.run();
      return outcome == null ? Behaviors.same() : stop();
    } catch (RuntimeException e) {
      failure = e;
      run.fail(e);
      return stop();
    }
  }

  private Behavior<Command> stop() {
    run.isEnding = true;
    return Behaviors.stopped();
  }

  /** Pekko stops the children first, so a caller who has the result finds no particle left. */
  private Behavior<Command> onStopped() {
    if (outcome != null) {
      run.result.complete(outcome);
    } else {
      run.result.completeExceptionally(failure);
    }
    return Behaviors.same();
  }
}
