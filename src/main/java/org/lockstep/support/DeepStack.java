package org.lockstep.support;

import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Runs passes that recurse on terms, whose depth the parser bounds, on a stack that fits them. */
public final class DeepStack {
  private static final long STACK_BYTES = 512L << 20;

  private DeepStack() {}

  public static <T> T call(Supplier<T> pass) {
    FutureTask<T> task = new FutureTask<>(pass::get);
    Thread thread = new Thread(null, task, "lockstep-compiler", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    return Futures.await(task);
  }
}
