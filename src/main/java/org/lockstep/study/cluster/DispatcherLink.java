package org.lockstep.study.cluster;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.lockstep.study.experiment.RunMaker;
import org.lockstep.study.store.RunEntry;
import org.lockstep.support.Futures;
import org.lockstep.support.Problem;
import org.lockstep.support.Version;

/** A worker's line to the dispatcher. Any thread may ask, and waits for the answer. */
final class DispatcherLink {
  private static final Duration RETRY = Duration.ofSeconds(2);

  /**
   * The line has ended: the dispatcher is silent, has given this worker up, or needs no more runs.
   */
  static final class Ended extends RuntimeException {
    final boolean finished;

    Ended(boolean finished) {
      this.finished = finished;
    }
  }

  private final ClusterNode node;
  private final ActorRef<Protocol.Request> dispatcher;
  final String worker;
  private final long silence;

  private DispatcherLink(ClusterNode node, ActorRef<Protocol.Request> dispatcher) {
    this.node = node;
    this.dispatcher = dispatcher;
    this.worker = ClusterNode.id(node.cluster.selfMember());
    this.silence = node.timing("silence").toNanos();
  }

  /** Asks the receptionist, which knows the dispatcher soon after this node has joined. */
  static Optional<DispatcherLink> find(ClusterNode node) {
    Optional<Receptionist.Listing> listing =
        answer(
            AskPattern.ask(
                node.system.receptionist(),
                replyTo -> Receptionist.find(Protocol.FOREMAN, replyTo),
                RETRY,
                node.system.scheduler()));
    return listing
        .flatMap(found -> found.getServiceInstances(Protocol.FOREMAN).stream().findFirst())
        .map(dispatcher -> new DispatcherLink(node, dispatcher));
  }

  private static <T> Optional<T> answer(CompletionStage<T> asked) {
    // A system that has stopped no longer times its questions out.
    CompletableFuture<Optional<T>> answer =
        asked.handle((reply, timedOut) -> Optional.ofNullable(reply)).toCompletableFuture();
    return Futures.isDoneWithin(answer, 2 * RETRY.toMillis())
        ? Futures.await(answer)
        : Optional.empty();
  }

  private Optional<Protocol.Reply> once(
      Function<ActorRef<Protocol.Reply>, Protocol.Request> request) {
    return node.hasStopped()
        ? Optional.empty()
        : answer(
            AskPattern.<Protocol.Request, Protocol.Reply>ask(
                dispatcher, request::apply, RETRY, node.system.scheduler()));
  }

  private Protocol.Reply ask(Function<ActorRef<Protocol.Reply>, Protocol.Request> request) {
    for (long began = System.nanoTime();
        System.nanoTime() - began < silence && !node.hasStopped(); ) {
      Protocol.Reply reply = once(request).orElse(null);
      if (reply instanceof Protocol.Refused refused) {
        throw Problem.input("refused: " + refused.reason());
      } else if (reply instanceof Protocol.Finished || reply instanceof Protocol.Dismissed) {
        throw new Ended(reply instanceof Protocol.Finished);
      } else if (reply != null) {
        return reply;
      }
    }
    throw new Ended(false);
  }

  /** Returns the bundle's name. */
  String hello(long arithmetic) {
    return ((Protocol.Welcome)
            ask(replyTo -> new Protocol.Hello(worker, replyTo, Version.current(), arithmetic)))
        .bundle();
  }

  ExperimentBundle fetch() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Protocol.Piece piece;
    do {
      piece = (Protocol.Piece) ask(replyTo -> new Protocol.Fetch(worker, replyTo, bytes.size()));
      bytes.writeBytes(piece.bytes());
    } while (bytes.size() < piece.total());
    return ExperimentBundle.unpack(bytes.toByteArray(), ExperimentBundle.class);
  }

  Optional<RunMaker.Id> pull(int lane, long heap) {
    return ask(replyTo -> new Protocol.Pull(worker, replyTo, lane, heap))
            instanceof Protocol.Assigned assigned
        ? Optional.of(assigned.run())
        : Optional.empty();
  }

  void report(Protocol.Setback setback) {
    ask(replyTo -> new Protocol.Report(worker, replyTo, setback));
  }

  /** One try, on a line that may be dead. Says whether it was answered. */
  boolean reportOnce(Protocol.Setback setback) {
    try {
      return once(replyTo -> new Protocol.Report(worker, replyTo, setback)).isPresent();
    } catch (IllegalStateException stopping) {
      // The scheduler of a system that is going down takes no more work.
      return false;
    }
  }

  void deliver(int lane, RunMaker.Id run, RunEntry entry) {
    byte[] bytes = ExperimentBundle.pack(entry);
    for (int offset = 0; offset < bytes.length; offset += Protocol.PIECE) {
      Protocol.Piece piece = Protocol.Piece.of(bytes, offset);
      ask(replyTo -> new Protocol.Deliver(worker, replyTo, lane, run, piece));
    }
  }
}
