package org.lockstep.inference.actors;

import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Smc;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.Problem;

/** What the actors of one run share. */
final class Run {
  /** How often one particle or block is rebuilt within a round before the run gives up. */
  static final int MAX_REBUILDS = 8;

  final Smc smc;
  final Engine engine;
  final int threads;
  final RunHooks hooks;
  private final HeapReserve reserve;

  /** Completed once the run's actors have stopped. Cancelling it stops the run. */
  final CompletableFuture<RunOutcome> result = new CompletableFuture<>();

  /** Set just before the coordinator stops, and with it every other actor. */
  volatile boolean isEnding;

  /** Set if there was not even room to describe a lack of memory. */
  volatile boolean heapIsFull;

  private final Map<Thread, Machine> machines = new ConcurrentHashMap<>();

  private final Map<Thread, Integer> threadNumbers = new ConcurrentHashMap<>();
  private final AtomicInteger threadsSeen = new AtomicInteger();

  /** The first failure of the round, which makes all other work stop early. */
  private volatile @Nullable RuntimeException failure;

  Run(Smc smc, Engine engine, int threads, RunHooks hooks, HeapReserve reserve) {
    this.reserve = reserve;
    this.smc = smc;
    this.engine = engine;
    this.threads = threads;
    this.hooks = hooks;
  }

  /**
   * Old machines end up side by side in the heap and share cache lines, so each round has new ones.
   */
  void renewMachines() {
    machines.clear();
  }

  /** The calling thread's machine. */
  Machine machine() {
    Machine machine = machines.get(Thread.currentThread());
    if (machine == null) {
      machine = new Machine(smc.settings().limits(), this::isAbandoned);
      machines.put(Thread.currentThread(), machine);
    }
    return machine;
  }

  /** Numbers the threads from 0, as they first ask. */
  int threadNumber() {
    return threadNumbers.computeIfAbsent(
        Thread.currentThread(), thread -> threadsSeen.getAndIncrement());
  }

  boolean isAbandoned() {
    return failure != null || heapIsFull || result.isDone() || reserve.isSpent();
  }

  synchronized void fail(RuntimeException cause) {
    if (failure == null) {
      failure = cause;
    }
  }

  /**
   * Throws the round's failure, if any. Which particle fails first is a race, so the round is
   * replayed in slot order to report the same error for a seed every time.
   */
  void check() {
    RuntimeException first = failure;
    if (result.isDone()) {
      throw new CancellationException();
    } else if (heapIsFull || reserve.isSpent()) {
      throw new OutOfHeap("the particles ran out of memory");
    } else if (first != null) {
      if (first instanceof Problem problem && problem.position() != null) {
        smc.advanceAll(new Machine(smc.settings().limits(), result::isDone));
      }
      throw first;
    }
  }

  static Problem keepsFailing(String what) {
    return Problem.run(
        "the actor of "
            + what
            + " was lost "
            + (MAX_REBUILDS + 1)
            + " times in one step, so the run cannot go on");
  }
}
