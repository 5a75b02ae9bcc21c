package org.lockstep.engine;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.Job;
import org.lockstep.inference.Outcome;
import org.lockstep.source.Problem;

/** Runs a queue of replicates, and hands their results over in the queue's order. */
public final class Scheduler {
  /** One run to make. */
  public record Task(Job job, long seed, int replicate) {}

  /** A finished run: its outcome or its problem, and the time from its start to its end. */
  public record Finished(@Nullable Outcome outcome, @Nullable Problem problem, double seconds) {
    public Outcome orThrow() {
      if (problem != null) {
        throw problem;
      }
      return Objects.requireNonNull(outcome);
    }
  }

  /** One larger run keeps the threads busy by itself, and several would multiply the memory. */
  private static final int LARGEST_SHARED_RUN = 20_000;

  private record Started(
      CompletableFuture<Outcome> outcome, long began, CompletableFuture<Long> ended) {}

  private Scheduler() {}

  /** Calls {@code each}, on the calling thread, with every task's index and result. */
  public static void run(
      Runner runner, Engine engine, List<Task> tasks, BiConsumer<Integer, Finished> each) {
    Deque<Started> running = new ArrayDeque<>();
    int next = 0;
    try {
      for (int done = 0; done < tasks.size(); done++) {
        while (next < tasks.size()
            && (running.isEmpty()
                || hasRoom(runner, engine, running.size(), tasks.get(done), tasks.get(next)))) {
          running.addLast(start(runner, engine, tasks.get(next++)));
        }
        each.accept(done, finish(runner, running.getFirst()));
        running.removeFirst();
      }
    } finally {
      running.forEach(started -> started.outcome.cancel(true));
    }
  }

  /** Only runs of one job overlap, so that no method's time includes another's work. */
  @SuppressWarnings("ReferenceEquality")
  private static boolean hasRoom(
      Runner runner, Engine engine, int running, Task oldest, Task next) {
    return engine == Engine.BATCHED
        && running < runner.threads()
        && oldest.job == next.job
        && next.job.settings().particles() <= LARGEST_SHARED_RUN;
  }

  private static Started start(Runner runner, Engine engine, Task task) {
    long began = System.nanoTime();
    CompletableFuture<Outcome> outcome =
        runner.start(task.job, task.seed, task.replicate, engine, Hooks.NONE);
    return new Started(outcome, began, outcome.handle((result, failure) -> System.nanoTime()));
  }

  private static Finished finish(Runner runner, Started started) {
    double seconds = (runner.await(started.ended) - started.began) / 1e9;
    try {
      return new Finished(runner.await(started.outcome), null, seconds);
    } catch (Problem problem) {
      if (runner.hasStopped()) {
        throw problem;
      }
      return new Finished(null, problem, seconds);
    }
  }
}
