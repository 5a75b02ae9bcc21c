package org.lockstep.inference.actors;

import com.typesafe.config.Config;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.dispatch.DispatcherPrerequisites;
import org.apache.pekko.dispatch.ExecutorServiceConfigurator;
import org.apache.pekko.dispatch.ExecutorServiceFactory;

/**
 * Dispatchers for particle actors that all run on the default dispatcher's threads. A dispatcher
 * counts its actors in one field, for which the cores would compete at every clone if there were
 * only one.
 */
public final class SharedPool extends ExecutorServiceConfigurator {
  private static final int COUNT = 16;
  private static final String PATH = "lockstep.particle-dispatchers.number-";

  /** Pekko calls this. */
  public SharedPool(Config config, DispatcherPrerequisites prerequisites) {
    super(config, prerequisites);
  }

  static Map<String, Object> settings() {
    Map<String, Object> settings = new HashMap<>();
    for (int i = 0; i < COUNT; i++) {
      settings.put(PATH + i + ".executor", SharedPool.class.getName());
    }
    return settings;
  }

  /**
   * For a group to call. If the user has set another kind of executor, its particles share its
   * dispatcher.
   */
  static Props ofGroup(int group) {
    return ForkJoinTask.inForkJoinPool()
        ? Props.empty().withDispatcherFromConfig(PATH + group % COUNT)
        : Props.empty();
  }

  @Override
  public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory threads) {
    // Asked for when the dispatcher's first actor starts, which is on a thread of the pool.
    return () -> new Borrowed(ForkJoinTask.getPool());
  }

  /** Another's pool, which is not this one's to shut down. */
  private static final class Borrowed extends AbstractExecutorService {
    private final ForkJoinPool pool;

    Borrowed(ForkJoinPool pool) {
      this.pool = pool;
    }

    @Override
    public void execute(Runnable task) {
      pool.execute(task);
    }

    @Override
    public void shutdown() {}

    @Override
    public List<Runnable> shutdownNow() {
      return List.of();
    }

    @Override
    public boolean isShutdown() {
      return pool.isShutdown();
    }

    @Override
    public boolean isTerminated() {
      return pool.isTerminated();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
      return pool.awaitTermination(timeout, unit);
    }
  }
}
