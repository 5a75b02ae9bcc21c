package org.lockstep.engine;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.lockstep.inference.Job;
import org.lockstep.inference.Outcome;
import org.lockstep.inference.Smc;
import org.lockstep.source.Futures;
import org.lockstep.source.Problem;
import org.lockstep.value.Value;

/** An actor system that runs any number of SMC runs, several at once if asked. */
public final class Runner implements AutoCloseable {
  private static final long POLL_MILLIS = 100;

  private final ActorSystem<Run> system;
  private final int threads;
  private double timeLimit = Double.POSITIVE_INFINITY;
  private long limitedAt;

  public Runner(int threads) {
    this.threads = threads;
    // SLF4J complains if two threads race to start it, as Pekko's would.
    org.slf4j.LoggerFactory.getLogger(Runner.class).debug("starting {} threads", threads);
    Behavior<Run> guardian =
        Behaviors.receive(
            (context, run) -> {
              context.spawnAnonymous(Coordinator.create(run));
              return Behaviors.same();
            });
    try {
      system = ActorSystem.create(guardian, "lockstep", config(threads));
    } catch (ConfigException e) {
      throw Problem.input("bad Pekko settings: " + e.getMessage());
    }
  }

  /** System properties win over the user's {@code -Dconfig.file}, and that over our settings. */
  private static Config config(int threads) {
    return ConfigFactory.load(
        ConfigFactory.parseMap(Map.of("lockstep.threads", threads))
            .withFallback(ConfigFactory.defaultApplication())
            .withFallback(ConfigFactory.parseResources(Runner.class, "/pekko.conf")));
  }

  /** Makes every wait fail once so many seconds have passed from now. */
  public void limitTime(double seconds) {
    timeLimit = seconds;
    limitedAt = System.nanoTime();
  }

  /** Counts the runs' actors in Pekko's own tree, whatever their coordinators believe. */
  public long liveActors() {
    List<String> tree = system.printTree().lines().filter(line -> line.contains("-> ")).toList();
    return tree.stream().dropWhile(line -> !line.contains("-> user ")).skip(1).count();
  }

  public int threads() {
    return threads;
  }

  /** Starts a run. Wait for it with {@link #await}; cancelling the future stops it. */
  public CompletableFuture<Outcome> start(
      Job job, long seed, int replicate, Engine engine, Hooks hooks) {
    checkFits(job.settings().particles(), engine);
    Run run = new Run(new Smc(job, seed, replicate), engine, threads, hooks);
    system.tell(run);
    return run.result;
  }

  public static void checkFits(int particles, Engine engine) {
    long heap = Runtime.getRuntime().maxMemory();
    long needed = (long) particles * engine.bytesPerParticle;
    if (needed > heap) {
      throw Problem.run(
          particles
              + " particles need about "
              + (needed >> 20)
              + " MB, but the heap holds "
              + (heap >> 20)
              + " MB. Lower --particles, "
              + (engine == Engine.ACTORS ? "use --engine batched, " : "")
              + "or raise the heap, as in JAVA_OPTS=-Xmx8g");
    }
  }

  /** Waits for work on this system. A fatal JVM error ends the system, and with it the wait. */
  public <T> T await(CompletableFuture<T> work) {
    while (!work.isDone()) {
      if (hasStopped()) {
        throw ranOutOfMemory();
      } else if ((System.nanoTime() - limitedAt) / 1e9 > timeLimit) {
        throw Problem.run("stopped after the --timeout of " + Value.Num.format(timeLimit) + " s");
      }
      Futures.isDoneWithin(work, POLL_MILLIS);
    }
    try {
      return Futures.await(work);
    } catch (CancellationException e) {
      // Nobody asked for it, so the system stopped the run as it went down.
      throw Futures.isDoneWithin(system.getWhenTerminated().toCompletableFuture(), 10 * POLL_MILLIS)
          ? ranOutOfMemory()
          : e;
    }
  }

  boolean hasStopped() {
    return system.whenTerminated().isCompleted();
  }

  private static Problem ranOutOfMemory() {
    return Problem.run(
        "the actor system stopped, most likely for lack of memory. Lower --particles, use --engine"
            + " batched, or raise the heap, as in JAVA_OPTS=-Xmx8g");
  }

  @Override
  public void close() {
    system.terminate();
    Futures.isDoneWithin(system.getWhenTerminated().toCompletableFuture(), 10 * POLL_MILLIS);
  }
}
