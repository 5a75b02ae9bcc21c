package org.lockstep.study.cluster;

import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lockstep.study.config.Config;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/** Joins a coordinating node and makes the runs that it pulls, until the experiment is finished. */
public final class Worker {
  private static final int LONGEST_REASON = 2000;

  private final Endpoint head;
  private final Endpoint own;
  private final Security security;
  private final int threads;
  private final Consumer<String> say;
  private final long arithmetic = Protocol.arithmetic();
  private int made;
  private int mostLanes;
  private String parcelName = "";
  private @Nullable Config config;

  /** What the head has not heard yet. It outlasts a link, so that no run is wrongly blamed. */
  private final Queue<Protocol.Setback> untold = new ArrayDeque<>();

  /** Without {@code bind}, it listens on a free port of the address that faces the head. */
  public Worker(
      Endpoint head,
      @Nullable Endpoint bind,
      Security security,
      int threads,
      Consumer<String> say) {
    security.check(head);
    this.head = head;
    this.own = bind == null ? head.facing() : bind;
    this.security = security;
    this.threads = threads;
    this.mostLanes = threads;
    this.say = say;
  }

  /** Each time that it has no coordinating node, it waits so many seconds for one. */
  public void run(int waitSeconds) {
    security.warnings().forEach(say);
    for (boolean again = false; ; again = true) {
      // A node that has left a cluster cannot join again, so each try has a new one.
      try (ClusterNode node = listen(again)) {
        say.accept("joining " + head);
        if (serve(node, join(node, waitSeconds))) {
          say.accept("the experiment is finished; this worker made " + Words.count(made, "run"));
          return;
        }
      }
    }
  }

  private ClusterNode listen(boolean again) {
    try {
      return new ClusterNode(own, security);
    } catch (Problem problem) {
      throw again
          ? problem.noting("this worker's last connection may not have closed; start it again")
          : problem;
    }
  }

  private DispatcherLink join(ClusterNode node, int waitSeconds) {
    node.join(head);
    for (long began = System.nanoTime();
        (System.nanoTime() - began) / 1e9 < waitSeconds;
        WorkerLanes.pause()) {
      Optional<DispatcherLink> link = DispatcherLink.find(node);
      if (link.isPresent()) {
        return link.get();
      }
    }
    throw Problem.run(
        "could not join "
            + head
            + " within "
            + waitSeconds
            + " s (--wait). Either no experiment listens there, or the two nodes do not both use --tls, with certificates that are in date and that the other trusts");
  }

  /** Returns true if the experiment is finished, and false if the worker must join anew. */
  private boolean serve(ClusterNode node, DispatcherLink link) {
    Thread farewell = new Thread(() -> link.reportOnce(setback(link, Protocol.Cause.STOPPED, "")));
    Runtime.getRuntime().addShutdownHook(farewell);
    HeapAlarm heapAlarm = new HeapAlarm(node.timing("silence").multipliedBy(2));
    WorkerLanes lanes = new WorkerLanes(link);
    Throwable end;
    try {
      for (; !untold.isEmpty(); untold.remove()) {
        link.report(untold.element());
      }
      Config experiment = experiment(link);
      end =
          lanes.work(
              experiment,
              threads,
              experiment.runsOverlap() ? mostLanes : 1,
              () -> {
                heapAlarm.look();
                link.hello(arithmetic);
              });
    } catch (RuntimeException | Error e) {
      end = e;
    }
    try {
      Runtime.getRuntime().removeShutdownHook(farewell);
    } catch (IllegalStateException stopping) {
      throw Problem.run("the worker was told to stop");
    }
    made += lanes.made();
    if (end instanceof DispatcherLink.Ended ended && ended.finished) {
      return true;
    }
    account(
        link,
        heapAlarm.hasDied() && !(end instanceof Problem) ? new OutOfMemoryError() : end,
        lanes.dropped());
    return false;
  }

  /** Sees to it that the head learns why the work ended, and throws if the worker cannot go on. */
  private void account(DispatcherLink link, Throwable end, int dropped) {
    if (end instanceof DispatcherLink.Ended) {
      say.accept("lost touch with " + head);
      untold.add(setback(link, Protocol.Cause.CUT_OFF, ""));
    } else if (dropped > 0 && (end instanceof OutOfMemory || end instanceof OutOfMemoryError)) {
      say.accept("dropped " + Words.count(dropped, "run") + ": " + reason(end));
      mostLanes = dropped > 1 ? dropped / 2 : mostLanes;
      Protocol.Setback setback = setback(link, Protocol.Cause.OUT_OF_MEMORY, reason(end));
      if (!link.reportOnce(setback)) {
        untold.add(setback);
      }
    } else {
      link.reportOnce(setback(link, Protocol.Cause.FAILED, reason(end)));
      throw end instanceof Problem problem ? problem : Problem.run(reason(end));
    }
  }

  private static Protocol.Setback setback(
      DispatcherLink link, Protocol.Cause cause, String reason) {
    return new Protocol.Setback(
        link.worker,
        cause,
        reason.substring(0, Math.min(reason.length(), LONGEST_REASON)),
        WorkerLanes.HEAP);
  }

  private static String reason(Throwable fault) {
    return fault instanceof Problem problem
        ? problem.brief()
        : fault instanceof OutOfMemoryError
            ? OutOfMemory.advice()
            : "internal error: "
                + fault
                + (fault.getStackTrace().length > 0 ? " in " + fault.getStackTrace()[0] : "");
  }

  private Config experiment(DispatcherLink link) {
    String name = link.hello(arithmetic);
    if (config == null || !name.equals(parcelName)) {
      config = link.fetch().open();
      parcelName = name;
      say.accept("received the experiment");
    }
    return config;
  }
}
