package org.lockstep.api;

import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Runner;

/**
 * Runs inference on a pool of threads, which {@link #close} stops. Several threads may share one.
 *
 * <pre>{@code
 * Model model = Model.load("birth-death").withFile("tree", Path.of("my-clade.tre"));
 * try (Lockstep lockstep = new Lockstep()) {
 *   Result result = lockstep.run(model, new Options().particles(10_000).seed(1));
 * }
 * }</pre>
 *
 * <p>Nothing in this package prints, or exits the JVM.
 */
public final class Lockstep implements AutoCloseable {
  private final int threads;
  private @Nullable Runner runner;
  private boolean closed;

  /** Uses one thread per core. */
  public Lockstep() {
    this(Runtime.getRuntime().availableProcessors());
  }

  /** Uses so many threads. Their number never changes a result. */
  public Lockstep(int threads) {
    this.threads = Options.positive("threads", threads);
  }

  /**
   * Infers a model's posterior, and waits for it. Callbacks are made on the calling thread.
   *
   * @throws LockstepException if the model or the options are wrong, or the inference fails
   * @throws CancellationException if {@link Options#cancelWhen} says so, the thread is interrupted,
   *     or this object is closed
   */
  public Result run(Model model, Options options) {
    return LockstepException.translating(() -> new Call(model.bound, options).run(this::runner));
  }

  /** Starts with the first run that passes its checks. */
  private synchronized Runner runner() {
    if (closed) {
      throw new CancellationException("closed");
    } else if (runner == null) {
      runner = new Runner(threads);
    }
    return runner;
  }

  /** Cancels any runs, and stops the threads. */
  @Override
  public synchronized void close() {
    closed = true;
    if (runner != null) {
      runner.close();
    }
  }
}
