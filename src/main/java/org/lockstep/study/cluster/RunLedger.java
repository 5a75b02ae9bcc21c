package org.lockstep.study.cluster;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.lockstep.study.experiment.RunMaker;

/** Who holds which run. A run has one holder at a time, and only its holder can complete it. */
final class RunLedger {
  record Lane(String worker, int number) {}

  private static final class Holding {
    final RunMaker.Id run;
    final ByteArrayOutputStream result = new ByteArrayOutputStream();
    boolean alone;

    Holding(RunMaker.Id run, boolean alone) {
      this.run = run;
      this.alone = alone;
    }
  }

  private final Deque<RunMaker.Id> waiting;
  private final Map<Lane, Holding> held = new HashMap<>();
  private final WorkerFailures workerFailures = new WorkerFailures();

  RunLedger(List<RunMaker.Id> runs) {
    waiting = new ArrayDeque<>(runs);
  }

  /** A lane that asks again gets the same run, because the first answer may have been lost. */
  Optional<RunMaker.Id> assign(Lane lane, long heap) {
    if (!held.containsKey(lane) && !waiting.isEmpty()) {
      List<Holding> others = lanes(lane.worker).stream().map(held::get).toList();
      next(heap, others)
          .ifPresent(
              run -> {
                waiting.remove(run);
                others.forEach(other -> other.alone = false);
                held.put(lane, new Holding(run, others.isEmpty()));
              });
    }
    return Optional.ofNullable(held.get(lane)).map(holding -> holding.run);
  }

  private Optional<RunMaker.Id> next(long heap, List<Holding> others) {
    if (others.stream().anyMatch(other -> workerFailures.isSuspect(other.run))) {
      return Optional.empty();
    }
    return waiting.stream()
        .filter(run -> others.isEmpty() || !workerFailures.isSuspect(run))
        .filter(run -> !workerFailures.isOnTrial(run.cell()) || canStandTrial(run))
        .filter(run -> workerFailures.obstacle(run, heap).isEmpty())
        .findFirst();
  }

  /**
   * A cell on trial gets one worker at a time, or each replicate could kill a worker of its own.
   */
  private boolean canStandTrial(RunMaker.Id run) {
    return workerFailures.metDeath(run)
        && held.values().stream().noneMatch(holding -> holding.run.cell() == run.cell());
  }

  private List<Lane> lanes(String worker) {
    return held.keySet().stream().filter(lane -> lane.worker.equals(worker)).toList();
  }

  /** Returns the whole result when its last piece arrives. Repeated and late pieces are ignored. */
  Optional<byte[]> deliver(Lane lane, RunMaker.Id run, Protocol.Piece piece) {
    Holding holding = held.get(lane);
    if (holding == null || !holding.run.equals(run) || holding.result.size() != piece.offset()) {
      return Optional.empty();
    }
    holding.result.writeBytes(piece.bytes());
    if (holding.result.size() < piece.total()) {
      return Optional.empty();
    }
    held.remove(lane);
    workerFailures.finished(run);
    return Optional.of(holding.result.toByteArray());
  }

  /** Puts a worker's runs first in the queue, as suspects, and returns them. */
  List<RunMaker.Id> lose(String worker) {
    List<WorkerFailures.Attempt> attempts = new ArrayList<>();
    for (Lane lane : lanes(worker)) {
      Holding holding = Objects.requireNonNull(held.remove(lane));
      waiting.addFirst(holding.run);
      attempts.add(new WorkerFailures.Attempt(holding.run, holding.alone));
    }
    workerFailures.lost(worker, attempts);
    return attempts.stream().map(WorkerFailures.Attempt::run).toList();
  }

  /** A lost worker was stopped or cut off, which is no fault of its runs. */
  void excuse(String worker) {
    workerFailures.excuse(worker);
  }

  /** A lost worker's heap, of so many MB, was too small for its runs, which are returned. */
  List<RunMaker.Id> ranOutOfMemory(String worker, long heap, String reason) {
    List<WorkerFailures.Attempt> attempts = workerFailures.excuse(worker);
    workerFailures.ranOutOfMemory(attempts, heap, reason);
    return attempts.stream().map(WorkerFailures.Attempt::run).toList();
  }

  /** What keeps a waiting run from a worker with a heap of so many MB. */
  Optional<WorkerFailures.Obstacle> obstacle(long heap) {
    return waiting.stream().flatMap(run -> workerFailures.obstacle(run, heap).stream()).findFirst();
  }

  /** A waiting run whose worker died and gave no cause. */
  Optional<RunMaker.Id> heldAtADeath() {
    return waiting.stream().filter(workerFailures::metDeath).findFirst();
  }

  boolean isIdle() {
    return held.isEmpty();
  }

  boolean isDone() {
    return waiting.isEmpty() && held.isEmpty();
  }
}
