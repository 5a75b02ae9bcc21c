package org.lockstep.study.cluster;

import java.util.List;
import java.util.Optional;
import org.lockstep.study.experiment.RunMaker;
import org.lockstep.study.store.Cell;
import org.lockstep.support.Words;

/** How the head speaks of workers and runs. */
record HeadMessages(List<Cell> cells) {
  static String place(String worker) {
    return worker.replaceFirst("#.*", "");
  }

  /** That something happened to a worker, and what it was making. The reason may be empty. */
  String dropped(String worker, String what, List<RunMaker.Id> runs, String reason) {
    String queued =
        runs.isEmpty()
            ? ""
            : "; "
                + name(runs.get(0))
                + (runs.size() == 1
                    ? " goes"
                    : " and " + Words.count(runs.size() - 1, "other run") + " go")
                + " back in the queue";
    return "worker "
        + place(worker)
        + " "
        + what
        + queued
        + (reason.isEmpty() ? "" : ". It says: " + reason);
  }

  String state(int workers, Optional<RunMaker.Id> heldAtADeath) {
    return Words.count(workers, "worker is", "workers are")
        + " here"
        + heldAtADeath
            .map(run -> ", and one died while it made " + name(run) + " (its log may say why)")
            .orElse("");
  }

  String obstacle(WorkerFailures.Obstacle obstacle) {
    if (obstacle instanceof WorkerFailures.TooLarge large) {
      return "no worker has the memory for "
          + name(large.run())
          + ". The largest that tried says: "
          + large.reason();
    }
    return name(obstacle.run())
        + " seems to kill its workers: it was the only run on "
        + Words.list(
            ((WorkerFailures.Deadly) obstacle).workers().stream().map(HeadMessages::place).toList())
        + " when each died. See their logs. If the system ended them for lack of memory, give them more, or set a heap that fits in what they have, as in JAVA_OPTS=-Xmx8g";
  }

  private String name(RunMaker.Id run) {
    Cell cell = cells.get(run.cell());
    return "replicate "
        + run.replicate()
        + " of "
        + cell.subject()
        + " ("
        + cell.plan().describe()
        + (cell.particles() == 0 ? "" : ", " + cell.describeParticles())
        + ")";
  }
}
