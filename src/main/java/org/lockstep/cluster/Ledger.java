package org.lockstep.cluster;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.lockstep.experiment.Runs;

/** Who holds which run. A run has one holder at a time, and only its holder can complete it. */
final class Ledger {
  record Lane(String worker, int number) {}

  private static final class Holding {
    final Runs.Id run;
    final ByteArrayOutputStream result = new ByteArrayOutputStream();
    boolean alone;

    Holding(Runs.Id run, boolean alone) {
      this.run = run;
      this.alone = alone;
    }
  }

  private final Deque<Runs.Id> waiting;
  private final Map<Lane, Holding> held = new HashMap<>();
  private final Mishaps mishaps = new Mishaps();

  Ledger(List<Runs.Id> runs) {
    waiting = new ArrayDeque<>(runs);
  }

  /** A lane that asks again gets the same run, because the first answer may have been lost. */
  Optional<Runs.Id> assign(Lane lane, long heap) {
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

  private Optional<Runs.Id> next(long heap, List<Holding> others) {
    if (others.stream().anyMatch(other -> mishaps.isSuspect(other.run))) {
      return Optional.empty();
    }
    return waiting.stream()
        .filter(run -> others.isEmpty() || !mishaps.isSuspect(run))
        .filter(run -> !mishaps.isOnTrial(run.cell()) || canStandTrial(run))
        .filter(run -> mishaps.obstacle(run, heap).isEmpty())
        .findFirst();
  }

  /**
   * A cell on trial gets one worker at a time, or each replicate could kill a worker of its own.
   */
  private boolean canStandTrial(Runs.Id run) {
    return mishaps.metDeath(run)
        && held.values().stream().noneMatch(holding -> holding.run.cell() == run.cell());
  }

  private List<Lane> lanes(String worker) {
    return held.keySet().stream().filter(lane -> lane.worker.equals(worker)).toList();
  }

  /** Returns the whole result when its last piece arrives. Repeated and late pieces are ignored. */
  Optional<byte[]> deliver(Lane lane, Runs.Id run, Protocol.Piece piece) {
    Holding holding = held.get(lane);
    if (holding == null || !holding.run.equals(run) || holding.result.size() != piece.offset()) {
      return Optional.empty();
    }
    holding.result.writeBytes(piece.bytes());
    if (holding.result.size() < piece.total()) {
      return Optional.empty();
    }
    held.remove(lane);
    mishaps.finished(run);
    return Optional.of(holding.result.toByteArray());
  }

  /** Puts a worker's runs first in the queue, as suspects, and returns them. */
  List<Runs.Id> lose(String worker) {
    List<Mishaps.Attempt> attempts = new ArrayList<>();
    for (Lane lane : lanes(worker)) {
      Holding holding = Objects.requireNonNull(held.remove(lane));
      waiting.addFirst(holding.run);
      attempts.add(new Mishaps.Attempt(holding.run, holding.alone));
    }
    mishaps.lost(worker, attempts);
    return attempts.stream().map(Mishaps.Attempt::run).toList();
  }

  /** A lost worker was stopped or cut off, which is no fault of its runs. */
  void excuse(String worker) {
    mishaps.excuse(worker);
  }

  /** A lost worker's heap, of so many MB, was too small for its runs, which are returned. */
  List<Runs.Id> ranOutOfMemory(String worker, long heap, String reason) {
    List<Mishaps.Attempt> attempts = mishaps.excuse(worker);
    mishaps.ranOutOfMemory(attempts, heap, reason);
    return attempts.stream().map(Mishaps.Attempt::run).toList();
  }

  /** What keeps a waiting run from a worker with a heap of so many MB. */
  Optional<Mishaps.Obstacle> obstacle(long heap) {
    return waiting.stream().flatMap(run -> mishaps.obstacle(run, heap).stream()).findFirst();
  }

  /** A waiting run whose worker died and gave no cause. */
  Optional<Runs.Id> heldAtADeath() {
    return waiting.stream().filter(mishaps::metDeath).findFirst();
  }

  boolean isIdle() {
    return held.isEmpty();
  }

  boolean isDone() {
    return waiting.isEmpty() && held.isEmpty();
  }
}
