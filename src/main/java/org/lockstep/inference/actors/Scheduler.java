package org.lockstep.inference.actors;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.PrintLog;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.support.Problem;

/** Runs a queue of replicates, and hands their results over in the queue's order. */
public final class Scheduler {
  /** One run to make. */
  public record Task(Job job, long seed, int replicate) {}

  /** A finished run: its outcome or its problem, and the time from its start to its end. */
  public record Finished(@Nullable RunOutcome outcome, @Nullable Problem problem, double seconds) {
    public RunOutcome orThrow() {
      if (problem != null) {
        throw problem;
      }
      return Objects.requireNonNull(outcome);
    }
  }

  /** One larger run keeps the threads busy by itself, and several would multiply the memory. */
  private static final int LARGEST_SHARED_RUN = 20_000;

  private record Started(
      CompletableFuture<RunOutcome> outcome, long began, CompletableFuture<Long> ended) {}

  private final Runner runner;
  private final Engine engine;
  private final Runnable check;
  private final @Nullable PrintLog transcript;

  /** {@code check} is called now and then on the waiting thread, and stops the runs by throwing. */
  public Scheduler(Runner runner, Engine engine, Runnable check) {
    this(runner, engine, check, null);
  }

  /** The first run that it starts prints to {@code transcript}. */
  public Scheduler(Runner runner, Engine engine, Runnable check, @Nullable PrintLog transcript) {
    this.transcript = transcript;
    this.runner = runner;
    this.engine = engine;
    this.check = check;
  }

  /** Whether runs of this size are better made side by side, one for each thread. */
  public static boolean overlaps(Engine engine, int particles) {
    return engine == Engine.BATCHED && particles <= LARGEST_SHARED_RUN;
  }

  /** The same threads, for runs that no user chose the engine of. The engine changes no result. */
  public Scheduler batched() {
    return new Scheduler(runner, Engine.BATCHED, check, transcript);
  }

  /** Makes a full heap an error that the caller can go on from. */
  public void keepReserve() {
    runner.keepReserve();
  }

  /** Throws if the work should stop. For work that the calling thread does itself. */
  public void check() {
    check.run();
  }

  /** The same, for a machine that asks whether it has been cancelled. It is never true. */
  public boolean checked() {
    check();
    return false;
  }

  /** How many threads a method may keep busy with work of its own. */
  int threads() {
    return runner.threads();
  }

  /** Waits for such work, and throws if it should stop. */
  void await(CompletableFuture<?> work) {
    runner.await(work, check);
  }

  /** Calls {@code each}, on the calling thread, with every task's index and result. */
  public void run(List<Task> tasks, BiConsumer<Integer, Finished> each) {
    run(
        tasks,
        task -> overlaps(engine, task.job.settings().particles()) ? runner.threads() : 1,
        each);
  }

  /**
   * Runs tasks whose times do not matter. Some wait in the queue, so that no thread is ever idle.
   */
  public void runTogether(List<Task> tasks, BiConsumer<Integer, Finished> each) {
    run(
        tasks,
        task -> task.job.settings().particles() <= LARGEST_SHARED_RUN ? 2 * runner.threads() : 1,
        each);
  }

  private void run(
      List<Task> tasks, ToIntFunction<Task> atOnce, BiConsumer<Integer, Finished> each) {
    Deque<Started> running = new ArrayDeque<>();
    int next = 0;
    try {
      for (int done = 0; done < tasks.size(); done++) {
        while (next < tasks.size() && running.size() < atOnce.applyAsInt(tasks.get(next))) {
          running.addLast(start(tasks.get(next++)));
        }
        each.accept(done, finish(running.getFirst()));
        running.removeFirst();
      }
    } finally {
      running.forEach(started -> started.outcome.cancel(true));
    }
  }

  private Started start(Task task) {
    long began = System.nanoTime();
    CompletableFuture<RunOutcome> outcome =
        runner.start(
            task.job,
            task.seed,
            task.replicate,
            engine,
            RunHooks.NONE,
            transcript != null && transcript.claim() ? transcript : null);
    return new Started(outcome, began, outcome.handle((result, failure) -> System.nanoTime()));
  }

  private Finished finish(Started started) {
    double seconds = (runner.await(started.ended, check) - started.began) / 1e9;
    try {
      return new Finished(runner.await(started.outcome), null, seconds);
    } catch (OutOfHeap fatal) {
      throw fatal;
    } catch (Problem problem) {
      return new Finished(null, problem, seconds);
    }
  }
}
