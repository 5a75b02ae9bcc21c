package org.lockstep.study.cluster;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Runner;
import org.lockstep.study.config.Config;
import org.lockstep.study.experiment.RunMaker;
import org.lockstep.support.Futures;

/** A worker's threads, for as long as one link lasts. Each pulls and makes one run at a time. */
final class WorkerLanes {
  /** In MB. It is read once, since some collectors change it a little as they go. */
  static final long HEAP = Runtime.getRuntime().maxMemory() >> 20;

  private static final long IDLE_MILLIS = 100;
  private static final int PAUSES_TO_A_HEARTBEAT = 5;

  private final DispatcherLink link;
  private final AtomicInteger begun = new AtomicInteger();
  private final AtomicInteger made = new AtomicInteger();

  /** A plain field, since setting it must need no memory. */
  private volatile @Nullable Throwable failure;

  WorkerLanes(DispatcherLink link) {
    this.link = link;
  }

  /** Works until a lane or the heartbeat throws, and returns the first thing that was thrown. */
  Throwable work(Config experiment, int threads, int count, Runnable heartbeat) {
    ExecutorService lanes = Executors.newFixedThreadPool(count);
    try (Runner runner = new Runner(threads)) {
      // A heap that is truly full would stop the actors that have to tell the head.
      runner.keepReserve();
      RunMaker runs = new RunMaker(experiment, runner, status -> {});
      IntStream.range(0, count).forEach(lane -> lanes.execute(() -> pull(runs, lane)));
      beat(heartbeat);
    } catch (RuntimeException | Error e) {
      fail(e);
    } finally {
      lanes.shutdownNow();
    }
    return Objects.requireNonNull(failure);
  }

  /** It records its own failure, before the runner is closed and the lanes fail for that reason. */
  private void beat(Runnable heartbeat) {
    try {
      for (long pauses = 1; failure == null; pauses++) {
        if (pauses % PAUSES_TO_A_HEARTBEAT == 0) {
          heartbeat.run();
        }
        pause();
      }
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  private void pull(RunMaker runs, int lane) {
    try {
      while (failure == null) {
        link.pull(lane, HEAP)
            .ifPresentOrElse(
                run -> {
                  begun.incrementAndGet();
                  link.deliver(lane, run, runs.make(run, true));
                  made.incrementAndGet();
                },
                WorkerLanes::pause);
      }
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  private synchronized void fail(Throwable thrown) {
    if (failure == null) {
      failure = thrown;
    }
  }

  int made() {
    return made.get();
  }

  /** How many runs were begun and not delivered. */
  int dropped() {
    return begun.get() - made.get();
  }

  static void pause() {
    Futures.isDoneWithin(new CompletableFuture<Void>(), IDLE_MILLIS);
  }
}
