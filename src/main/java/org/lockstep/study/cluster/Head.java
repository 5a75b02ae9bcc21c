package org.lockstep.study.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.typed.Join;
import org.jspecify.annotations.Nullable;
import org.lockstep.study.config.Config;
import org.lockstep.study.experiment.RunMaker;
import org.lockstep.study.store.RunEntry;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/**
 * The coordinating node, or head. It hands out runs and receives their results, and makes none
 * itself.
 *
 * @param waitSeconds how long it waits for workers; without end if null
 */
public record Head(
    Endpoint endpoint, Security security, int minWorkers, @Nullable Integer waitSeconds) {
  private static final long FAREWELL_SECONDS = 3;

  public Head {
    security.check(endpoint);
  }

  /**
   * Returns once every run has been passed to {@code each}, exactly once, on the calling thread.
   */
  public void run(
      Config config, List<RunMaker.Id> runs, Consumer<RunEntry> each, Consumer<String> say) {
    BlockingQueue<Dispatcher.Event> events = new LinkedBlockingQueue<>();

    try (ClusterNode node = new ClusterNode(endpoint, security)) {
      Dispatcher dispatcher =
          new Dispatcher(
              node.cluster,
              new RunLedger(runs),
              new HeadMessages(config.summary().cells()),
              ExperimentBundle.pack(ExperimentBundle.of(config)),
              minWorkers,
              events::add);
      Member self = node.cluster.selfMember();
      node.cluster.manager().tell(Join.create(self.address()));
      node.system.systemActorOf(
          Behaviors.supervise(dispatcher.behavior()).onFailure(SupervisorStrategy.resume()),
          "foreman",
          Props.empty());
      security.warnings().forEach(say);
      say.accept(
          "waiting for "
              + Words.count(minWorkers, "worker")
              + ": lockstep worker --join "
              + ClusterNode.place(self));
      IdleWatch idleWatch =
          new IdleWatch(
              node.timing("patience"),
              waitSeconds == null ? null : Duration.ofSeconds(waitSeconds),
              security,
              say);
      int remaining = runs.size();
      while (remaining > 0) {
        Dispatcher.Event event = events.poll(1, TimeUnit.SECONDS);
        if (event instanceof Dispatcher.Completed completed) {
          each.accept(completed.entry());
          remaining--;
        } else if (event instanceof Dispatcher.Notice notice) {
          say.accept(notice.text());
        } else if (event instanceof Dispatcher.Idle idle) {
          Optional<String> end = idleWatch.check(idle);
          if (end.isPresent()) {
            throw stop(end.get());
          }
        } else if (node.cluster.isTerminated() || node.hasStopped()) {
          throw stop("the cluster stopped");
        }
      }
      // Workers that hear of the end exit at once, and not after their wait.
      events.poll(FAREWELL_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  private static Problem stop(String why) {
    return Problem.run(
        why + ". The finished runs are stored, and the same command goes on from them");
  }
}
