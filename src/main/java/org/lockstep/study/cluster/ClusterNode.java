package org.lockstep.study.cluster;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.JoinSeedNodes;
import org.lockstep.inference.actors.Runner;
import org.lockstep.support.Futures;
import org.lockstep.support.Problem;

/**
 * One member of the cluster. Its actor system is apart from the particles', so work never delays a
 * heartbeat.
 */
final class ClusterNode implements AutoCloseable {

  private static final long STOP_MILLIS = 2000;

  final ActorSystem<Void> system;
  final Cluster cluster;

  ClusterNode(Endpoint endpoint, Security security) {
    security.check(endpoint);
    Map<String, Object> settings = new HashMap<>(security.settings());
    settings.putAll(
        Map.of(
            "lockstep.threads",
            2,
            "pekko.remote.artery.canonical.hostname",
            endpoint.hostText(),
            "pekko.remote.artery.canonical.port",
            endpoint.port()));
    try {
      system = Runner.createSystem(Behaviors.empty(), settings, "/cluster.conf");
    } catch (org.apache.pekko.remote.RemoteTransportException e) {
      throw Problem.run(
          "cannot listen on "
              + endpoint
              + ": the port is in use, or the address is not this machine's");
    }
    cluster = Cluster.get(system);
  }

  void join(Endpoint head) {
    cluster
        .manager()
        .tell(
            new JoinSeedNodes(
                List.of(new Address("pekko", Runner.SYSTEM_NAME, head.hostText(), head.port()))));
  }

  /** A time from {@code cluster.conf}. */
  Duration timing(String name) {
    return system.settings().config().getDuration("lockstep.cluster." + name);
  }

  /** Before it is closed, only a fatal JVM error stops it. */
  boolean hasStopped() {
    return Runner.isStopping(system);
  }

  /** A name that no later node at the same address will have. */
  static String id(Member member) {
    return place(member) + "#" + member.uniqueAddress().longUid();
  }

  static String place(Member member) {
    return member.address().getHost().orElse("") + ":" + member.address().getPort().orElse(0);
  }

  @Override
  public void close() {
    system.terminate();
    Futures.isDoneWithin(system.getWhenTerminated().toCompletableFuture(), STOP_MILLIS);
  }
}
