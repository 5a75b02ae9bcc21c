package org.lockstep.cluster;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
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

  private record Holding(Runs.Id run, ByteArrayOutputStream result) {}

  private final Deque<Runs.Id> waiting;
  private final Map<Lane, Holding> held = new HashMap<>();

  Ledger(List<Runs.Id> runs) {
    waiting = new ArrayDeque<>(runs);
  }

  /** A lane that asks again gets the same run, because the first answer may have been lost. */
  Optional<Runs.Id> assign(Lane lane) {
    if (!held.containsKey(lane) && !waiting.isEmpty()) {
      held.put(lane, new Holding(waiting.removeFirst(), new ByteArrayOutputStream()));
    }
    return Optional.ofNullable(held.get(lane)).map(Holding::run);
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
    return Optional.of(holding.result.toByteArray());
  }

  /** Puts a lost worker's runs first in the queue, and says how many there were. */
  int release(String worker) {
    List<Lane> lanes = held.keySet().stream().filter(lane -> lane.worker.equals(worker)).toList();
    lanes.forEach(lane -> waiting.addFirst(Objects.requireNonNull(held.remove(lane)).run));
    return lanes.size();
  }

  boolean isDone() {
    return waiting.isEmpty() && held.isEmpty();
  }
}
