package org.lockstep.inference.actors;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Threads for a method's own work, which is split into a fixed number of parts. */
public final class Lanes implements AutoCloseable {
  private final int count;
  private final Scheduler scheduler;
  private final ExecutorService threads;
  private volatile boolean closed;

  public Lanes(int count, Scheduler scheduler) {
    this.count = count;
    this.scheduler = scheduler;
    this.threads = Executors.newFixedThreadPool(scheduler.threads());
  }

  /** Does every part. If some fail, the error is that of the first of them, whatever the timing. */
  public void run(IntConsumer part) {
    List<CompletableFuture<Void>> parts =
        IntStream.range(0, count)
            .mapToObj(i -> CompletableFuture.runAsync(() -> part.accept(i), threads))
            .toList();
    parts.forEach(scheduler::await);
  }

  /** Whether work that is still going on should stop. */
  public boolean isClosed() {
    return closed;
  }

  /** The same, for work that stops by an exception. */
  public void checkOpen() {
    if (closed) {
      throw new CancellationException();
    }
  }

  @Override
  public void close() {
    closed = true;
    threads.shutdownNow();
  }
}
