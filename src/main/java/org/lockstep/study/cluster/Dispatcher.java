package org.lockstep.study.cluster;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.cluster.ClusterEvent;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Down;
import org.apache.pekko.cluster.typed.Subscribe;
import org.lockstep.study.experiment.RunMaker;
import org.lockstep.study.store.RunEntry;
import org.lockstep.support.Version;

/** The actor on the coordinating node that answers workers, and downs those that are lost. */
final class Dispatcher {
  /** What the dispatcher passes to the thread that stores results. */
  sealed interface Event {}

  record Completed(RunEntry entry) implements Event {}

  record Notice(String text) implements Event {}

  /**
   * Sent each second in which no run is being made.
   *
   * @param state how many workers there are, and what one that died was making
   * @param obstacle why some run can go to none of the workers, if that is so
   */
  record Idle(Duration lasted, String state, Optional<String> obstacle) implements Event {}

  /** Every worker has heard that the experiment is finished. */
  record AllTold() implements Event {}

  private record Lost(Member member) implements Protocol.Command {}

  private record Tick() implements Protocol.Command {}

  private final Cluster cluster;
  private final RunLedger ledger;
  private final HeadMessages wording;
  private final byte[] bundle;
  private final String parcelName;
  private final long arithmetic = Protocol.arithmetic();
  private final int minWorkers;
  private final Consumer<Event> events;
  private final Set<String> greeted = new HashSet<>();

  /** The workers that have asked for a run, and their heaps in MB. */
  private final Map<String, Long> ready = new HashMap<>();

  private final Set<String> dismissed = new HashSet<>();
  private boolean started;
  private long lastBusy = System.nanoTime();

  Dispatcher(
      Cluster cluster,
      RunLedger ledger,
      HeadMessages wording,
      byte[] bundle,
      int minWorkers,
      Consumer<Event> events) {
    this.cluster = cluster;
    this.ledger = ledger;
    this.wording = wording;
    this.bundle = bundle;
    this.parcelName = UUID.nameUUIDFromBytes(bundle).toString();
    this.minWorkers = minWorkers;
    this.events = events;
  }

  Behavior<Protocol.Command> behavior() {
    return Behaviors.setup(
        context -> {
          context
              .getSystem()
              .receptionist()
              .tell(Receptionist.register(Protocol.FOREMAN, context.getSelf().narrow()));
          cluster
              .subscriptions()
              .tell(
                  Subscribe.create(
                      context.messageAdapter(
                          ClusterEvent.UnreachableMember.class, event -> new Lost(event.member())),
                      ClusterEvent.UnreachableMember.class));
          cluster
              .subscriptions()
              .tell(
                  Subscribe.create(
                      context.messageAdapter(
                          ClusterEvent.MemberRemoved.class, event -> new Lost(event.member())),
                      ClusterEvent.MemberRemoved.class));
          return Behaviors.withTimers(
              timers -> {
                timers.startTimerWithFixedDelay(new Tick(), Duration.ofSeconds(1));
                return Behaviors.receive(Protocol.Command.class)
                    .onMessage(Protocol.Request.class, this::onRequest)
                    .onMessage(Lost.class, lost -> onLost(lost.member))
                    .onMessage(Tick.class, tick -> onTick())
                    .build();
              });
        });
  }

  private Behavior<Protocol.Command> onRequest(Protocol.Request request) {
    Protocol.Reply reply = answer(request);
    request.replyTo().tell(reply);
    if (reply instanceof Protocol.Finished
        && greeted.remove(request.worker())
        && greeted.isEmpty()) {
      events.accept(new AllTold());
    }
    return Behaviors.same();
  }

  private Protocol.Reply answer(Protocol.Request request) {
    if (ledger.isDone()) {
      return new Protocol.Finished();
    } else if (request instanceof Protocol.Report report) {
      hear(report.setback());
      return new Protocol.Received();
    } else if (dismissed.contains(request.worker())) {
      return new Protocol.Dismissed();
    } else if (request instanceof Protocol.Hello hello) {
      return greet(hello);
    } else if (request instanceof Protocol.Fetch fetch) {
      return Protocol.Piece.of(bundle, fetch.offset());
    } else if (request instanceof Protocol.Deliver deliver) {
      lastBusy = System.nanoTime();
      ledger
          .deliver(
              new RunLedger.Lane(deliver.worker(), deliver.lane()), deliver.run(), deliver.piece())
          .ifPresent(
              bytes ->
                  events.accept(new Completed(ExperimentBundle.unpack(bytes, RunEntry.class))));
      return new Protocol.Received();
    }
    return assign((Protocol.Pull) request);
  }

  private Protocol.Reply greet(Protocol.Hello hello) {
    String fault =
        !hello.version().equals(Version.current())
            ? "the worker runs Lockstep "
                + hello.version()
                + ", but the experiment runs "
                + Version.current()
                + "; use one version on every node"
            : hello.arithmetic() != arithmetic
                ? "the worker's Java rounds exp and log differently, so its numbers would not match; use one kind of processor on every node"
                : null;
    if (fault != null) {
      events.accept(new Notice("refused " + HeadMessages.place(hello.worker()) + ": " + fault));
      return new Protocol.Refused(fault);
    }
    greeted.add(hello.worker());
    return new Protocol.Welcome(parcelName);
  }

  private Protocol.Reply assign(Protocol.Pull pull) {
    if (ready.put(pull.worker(), pull.heap()) == null) {
      events.accept(
          new Notice(
              "worker "
                  + HeadMessages.place(pull.worker())
                  + " joined ("
                  + ready.size()
                  + " in all)"));
    }
    started |= ready.size() >= minWorkers;
    Optional<RunMaker.Id> run =
        started
            ? ledger.assign(new RunLedger.Lane(pull.worker(), pull.lane()), pull.heap())
            : Optional.empty();
    return run.isPresent() ? new Protocol.Assigned(run.get()) : new Protocol.Wait();
  }

  private void hear(Protocol.Setback setback) {
    String worker = setback.worker();
    switch (setback.cause()) {
      case OUT_OF_MEMORY -> {
        dismiss(worker);
        List<RunMaker.Id> runs = ledger.ranOutOfMemory(worker, setback.heap(), setback.reason());
        // A repeated report finds none.
        if (!runs.isEmpty()) {
          tell(worker, "has too small a heap", runs, setback.reason());
        }
      }
      case FAILED -> lose(worker, "failed", setback.reason());
      case STOPPED, CUT_OFF -> {
        lose(worker, setback.cause() == Protocol.Cause.STOPPED ? "was stopped" : "was lost", "");
        ledger.excuse(worker);
      }
    }
  }

  private Behavior<Protocol.Command> onLost(Member member) {
    if (!member.equals(cluster.selfMember())) {
      lose(ClusterNode.id(member), "was lost", "");
    }
    return Behaviors.same();
  }

  private void lose(String worker, String how, String reason) {
    boolean known = greeted.contains(worker);
    List<RunMaker.Id> runs = dismiss(worker);
    if (known && !ledger.isDone()) {
      tell(worker, how + " (" + ready.size() + " left)", runs, reason);
    }
  }

  /** Returns the runs that it held. It is downed at once, or it would hold up those that join. */
  private List<RunMaker.Id> dismiss(String worker) {
    for (Member member : cluster.state().getMembers()) {
      if (ClusterNode.id(member).equals(worker)) {
        cluster.manager().tell(new Down(member.address()));
      }
    }
    dismissed.add(worker);
    greeted.remove(worker);
    ready.remove(worker);
    return ledger.lose(worker);
  }

  private void tell(String worker, String what, List<RunMaker.Id> runs, String reason) {
    lastBusy = System.nanoTime();
    events.accept(new Notice(wording.dropped(worker, what, runs, reason)));
  }

  private Behavior<Protocol.Command> onTick() {
    if (ledger.isIdle() && !ledger.isDone()) {
      // With no worker here, no heap is to blame: the next one may have any.
      long heap = ready.values().stream().max(Long::compare).orElse(Long.MAX_VALUE);
      events.accept(
          new Idle(
              Duration.ofNanos(System.nanoTime() - lastBusy),
              wording.state(ready.size(), ledger.heldAtADeath()),
              ledger.obstacle(heap).map(wording::obstacle)));
    }
    return Behaviors.same();
  }
}
