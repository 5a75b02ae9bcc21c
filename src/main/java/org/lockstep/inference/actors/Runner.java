package org.lockstep.inference.actors;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.PrintLog;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Smc;
import org.lockstep.support.Futures;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/** An actor system that runs any number of SMC runs, several at once if asked. */
public final class Runner implements AutoCloseable {
  public static final String SYSTEM_NAME = "lockstep";

  private static final long POLL_MILLIS = 100;

  private final ActorSystem<Run> system;
  private final int threads;
  private volatile boolean closed;
  private volatile HeapReserve reserve = HeapReserve.NONE;

  public Runner(int threads) {
    this.threads = threads;

    Behavior<Run> guardian =
        Behaviors.receive(
            (context, run) -> {
              context.spawnAnonymous(Coordinator.create(run));
              return Behaviors.same();
            });
    Map<String, Object> settings = SharedPool.settings();
    settings.put("lockstep.threads", threads);
    system = createSystem(guardian, settings);
  }

  /**
   * Settings come from system properties, then the user's {@code -Dconfig.file}, then these values,
   * resources and {@code pekko.conf}. A host application's own {@code application.conf} is not
   * read.
   */
  public static <T> ActorSystem<T> createSystem(
      Behavior<T> guardian, Map<String, Object> values, String... resources) {
    // SLF4J complains if two threads race to start it, as Pekko's would.
    org.slf4j.LoggerFactory.getLogger(Runner.class).trace("starting an actor system");
    try {
      Config config =
          ConfigFactory.parseApplicationReplacement()
              .orElse(ConfigFactory.empty())
              .withFallback(ConfigFactory.parseMap(values));
      for (String resource : resources) {
        config = config.withFallback(ConfigFactory.parseResources(Runner.class, resource));
      }
      return ActorSystem.create(
          guardian,
          SYSTEM_NAME,
          ConfigFactory.load(
              config.withFallback(ConfigFactory.parseResources(Runner.class, "/pekko.conf"))));
    } catch (ConfigException e) {
      throw Problem.input("bad Pekko settings: " + e.getMessage());
    }
  }

  /** Counts the runs' actors in Pekko's own tree, whatever their coordinators believe. */
  public long liveActors() {
    List<String> tree = system.printTree().lines().filter(line -> line.contains("-> ")).toList();
    return tree.stream().dropWhile(line -> !line.contains("-> user ")).skip(1).count();
  }

  public int threads() {
    return threads;
  }

  /** From now on, a run that fills the heap stops in good order. That costs some of the heap. */
  public void keepReserve() {
    reserve = reserve.renewed();
  }

  /** Starts a run. Wait for it with {@link #await}; cancelling the future stops it. */
  public CompletableFuture<RunOutcome> start(
      Job job, long seed, int replicate, Engine engine, RunHooks hooks) {
    return start(job, seed, replicate, engine, hooks, null);
  }

  CompletableFuture<RunOutcome> start(
      Job job,
      long seed,
      int replicate,
      Engine engine,
      RunHooks hooks,
      @Nullable PrintLog transcript) {
    checkFits(job.settings().particles(), engine);
    if (reserve.isSpent()) {
      keepReserve();
    }
    Run run = new Run(new Smc(job, seed, replicate, transcript), engine, threads, hooks, reserve);
    system.tell(run);
    return run.result;
  }

  public static void checkFits(int particles, Engine engine) {
    long heap = Runtime.getRuntime().maxMemory();
    long needed = (long) particles * engine.bytesPerParticle;
    if (needed > heap) {
      throw new OutOfMemory(
          null,
          Words.count(particles, "particle needs", "particles need")
              + " about "
              + (needed >> 20)
              + " MB");
    }
  }

  public <T> T await(CompletableFuture<T> work) {
    return await(work, () -> {});
  }

  /** Waits for work on this system. A fatal JVM error ends the system, and with it the wait. */
  <T> T await(CompletableFuture<T> work, Runnable check) {
    HeapWatch heap = new HeapWatch();
    do {
      check.run();
      if (closed) {
        throw new CancellationException("closed");
      } else if (isStopping(system) && !closed) {
        throw ranOutOfMemory();
      } else if (heap.isExhausted()) {
        throw new OutOfHeap("the particles ran out of memory");
      }
    } while (!Futures.isDoneWithin(work, POLL_MILLIS));
    try {
      return Futures.await(work);
    } catch (CancellationException e) {
      // Nobody asked for it, so the system stopped the run as it went down.
      throw !closed && isStopping(system) ? ranOutOfMemory() : e;
    }
  }

  /**
   * After a fatal error the system may begin to stop and never finish. Pekko has no public test of
   * that.
   */
  public static boolean isStopping(ActorSystem<?> system) {
    return ((ExtendedActorSystem) system.classicSystem()).isTerminating();
  }

  private static Problem ranOutOfMemory() {
    return new OutOfHeap("the actor system stopped, most likely for lack of memory");
  }

  @Override
  public void close() {
    closed = true;
    system.terminate();
    Futures.isDoneWithin(system.getWhenTerminated().toCompletableFuture(), 10 * POLL_MILLIS);
  }
}
