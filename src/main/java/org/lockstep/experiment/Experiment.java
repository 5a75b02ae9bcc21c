package org.lockstep.experiment;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.lockstep.engine.Engine;
import org.lockstep.engine.Runner;
import org.lockstep.engine.Scheduler;
import org.lockstep.inference.Method;
import org.lockstep.inference.Outcome;
import org.lockstep.inference.Posterior;
import org.lockstep.report.Histogram;
import org.lockstep.source.Problem;

/** The runs of a config that a folder does not hold yet. */
public final class Experiment {
  private record Pending(Cell cell, int replicate) {}

  private final Config config;
  private final Store store;
  private final List<Pending> pending = new ArrayList<>();

  /** Cells take turns, in alternating order, so that JVM warm-up and drift favour none of them. */
  public Experiment(Config config, Store store, int threads) {
    this.config = config;
    this.store = store;
    Summary summary = config.summary;
    store.begin(summary);
    int turn = summary.engine() == Engine.BATCHED ? threads : 1;
    List<Cell> cells = new ArrayList<>(summary.cells());
    for (int first = 1; first <= summary.replicates(); first += turn) {
      for (Cell cell : cells) {
        IntStream.rangeClosed(first, Math.min(summary.replicates(), first + turn - 1))
            .filter(replicate -> !store.has(cell, replicate))
            .forEach(replicate -> pending.add(new Pending(cell, replicate)));
      }
      Collections.reverse(cells);
    }
  }

  public int total() {
    return config.jobs.size() * config.summary.replicates();
  }

  public int remaining() {
    return pending.size();
  }

  public List<String> warnings() {
    return config.jobs.entrySet().stream()
        .filter(entry -> entry.getKey().method() == Method.ALIGNED)
        .flatMap(
            entry ->
                entry.getValue().alignment().warnings().stream()
                    .map(
                        warning ->
                            entry.getKey().model()
                                + ", analysis "
                                + entry.getKey().analysis()
                                + ": "
                                + warning))
        .distinct()
        .toList();
  }

  /**
   * Stores each run as it finishes. A run's seed is all that {@code run --seed} needs to repeat it.
   */
  public void run(Runner runner, Runnable progress) {
    List<Scheduler.Task> tasks =
        pending.stream()
            .map(
                p ->
                    new Scheduler.Task(
                        Objects.requireNonNull(config.jobs.get(p.cell)),
                        p.cell.seed(config.summary.seed(), p.replicate),
                        0))
            .toList();
    Scheduler.run(
        runner,
        config.summary.engine(),
        tasks,
        (index, finished) -> {
          record(pending.get(index), tasks.get(index), finished);
          progress.run();
        });
  }

  private void record(Pending run, Scheduler.Task task, Scheduler.Finished finished) {
    Store.Estimates estimates = new Store.Estimates(new LinkedHashMap<>(), new LinkedHashMap<>());
    Outcome outcome = finished.outcome();
    Problem problem = finished.problem();
    String message =
        problem == null
            ? ""
            : (problem.position() == null ? "" : problem.position() + ": ") + problem.detail();
    if (outcome != null && outcome.allDied()) {
      message =
          "all particles died at line "
              + task.job().executable().position(outcome.narrowest().site()).line();
    } else if (outcome != null) {
      Posterior posterior = new Posterior(1);
      posterior.add(outcome);
      posterior
          .marginals()
          .forEach(
              (name, marginal) -> {
                estimates.means().put(name, marginal.mean());
                if (run.replicate == 1 && marginal.sd() > 0) {
                  estimates.histograms().put(name, Histogram.of(marginal.points()));
                }
              });
    }
    double logEvidence = outcome == null ? Double.NaN : outcome.logEvidence();
    store.add(
        run.cell,
        task.seed(),
        new Result(
            run.cell.id(),
            run.replicate,
            config.summary.engine().toString(),
            logEvidence,
            finished.seconds(),
            message),
        estimates);
  }
}
