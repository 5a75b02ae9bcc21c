package org.lockstep.study.cluster;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.lockstep.study.experiment.RunMaker;

/**
 * What workers were making when they died or ran out of memory, and so who may make what now. A run
 * is only blamed for what happened while it had a worker to itself. The blame falls on its whole
 * cell, because the other replicates would most likely do the same.
 */
final class WorkerFailures {
  /** A worker can die of anything, but a second one under the same run is seldom chance. */
  private static final int DEATHS_TO_BLAME = 2;

  /** A run that was not finished, and whether its worker never made another beside it. */
  record Attempt(RunMaker.Id run, boolean alone) {}

  /** Why a cell's runs cannot be made. */
  sealed interface Obstacle {
    RunMaker.Id run();
  }

  record Deadly(RunMaker.Id run, List<String> workers) implements Obstacle {}

  /** {@code heap} is the largest that has proved too small, in MB. */
  record TooLarge(RunMaker.Id run, long heap, String reason) implements Obstacle {}

  private final Map<String, List<Attempt>> deaths = new LinkedHashMap<>();
  private final Set<RunMaker.Id> metFullHeap = new HashSet<>();
  private final Map<Integer, TooLarge> tooLarge = new HashMap<>();

  /** The cells of which a run has been finished. */
  private final Set<Integer> proven = new HashSet<>();

  /** Counts against the runs until the worker gives another cause. */
  void lost(String worker, List<Attempt> attempts) {
    if (!attempts.isEmpty()) {
      deaths.put(worker, attempts);
    }
  }

  /** The worker was not killed by its runs after all. Returns them. */
  List<Attempt> excuse(String worker) {
    List<Attempt> attempts = deaths.remove(worker);
    return attempts == null ? List.of() : attempts;
  }

  void ranOutOfMemory(List<Attempt> attempts, long heap, String reason) {
    for (Attempt attempt : attempts) {
      metFullHeap.add(attempt.run);
      if (attempt.alone) {
        tooLarge.merge(
            attempt.run.cell(),
            new TooLarge(attempt.run, heap, reason),
            (a, b) -> a.heap >= b.heap ? a : b);
      }
    }
  }

  void finished(RunMaker.Id run) {
    proven.add(run.cell());
  }

  private Stream<RunMaker.Id> heldAtDeaths() {
    return deaths.values().stream().flatMap(List::stream).map(Attempt::run);
  }

  /** Death is sudden, so a run that had finished beside this one is not the cause. */
  private List<String> diedUnder(RunMaker.Id run) {
    return deaths.entrySet().stream()
        .filter(death -> death.getValue().size() == 1 && death.getValue().get(0).run.equals(run))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Whether a worker died with a run of this cell, and none has lived through one. */
  boolean isOnTrial(int cell) {
    return !proven.contains(cell) && heldAtDeaths().anyMatch(run -> run.cell() == cell);
  }

  /** Such a run gets a worker to itself, so that a second mishap shows whose fault it is. */
  boolean isSuspect(RunMaker.Id run) {
    return metDeath(run) || metFullHeap.contains(run);
  }

  boolean metDeath(RunMaker.Id run) {
    return heldAtDeaths().anyMatch(run::equals);
  }

  /** What keeps the run from a worker with a heap of so many MB. */
  Optional<Obstacle> obstacle(RunMaker.Id run, long heap) {
    TooLarge large = tooLarge.get(run.cell());
    return large != null && heap <= large.heap
        ? Optional.of(large)
        : heldAtDeaths()
            .filter(held -> held.cell() == run.cell() && diedUnder(held).size() >= DEATHS_TO_BLAME)
            .findFirst()
            .map(held -> new Deadly(held, diedUnder(held)));
  }
}
