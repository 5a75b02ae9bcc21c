package org.lockstep.study.experiment;

import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.lockstep.inference.actors.OutOfHeap;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.inference.method.Findings;
import org.lockstep.inference.smc.Settings;
import org.lockstep.phylo.rates.PosteriorCalls;
import org.lockstep.study.config.Config;
import org.lockstep.study.store.Cell;
import org.lockstep.study.store.RunEntry;
import org.lockstep.study.store.Summary;
import org.lockstep.support.Futures;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;

/** Makes an experiment's runs, here or on a worker, and words each result as it will be stored. */
public final class RunMaker {
  /** One run: the index of its cell in the config, and its replicate from 1. */
  public record Id(int cell, int replicate) {}

  private final Config config;
  private final Summary summary;
  private final Runner runner;
  private final Consumer<String> status;
  private BiConsumer<Cell, PosteriorCalls> heard = (cell, calls) -> {};

  /** {@code status} hears what a long run is doing. */
  public RunMaker(Config config, Runner runner, Consumer<String> status) {
    this.config = config;
    this.summary = config.summary();
    this.runner = runner;
    this.status = status;
  }

  /** Hands over the calls that each cell's first replicate made to a likelihood function. */
  public RunMaker telling(BiConsumer<Cell, PosteriorCalls> listener) {
    heard = listener;
    return this;
  }

  /**
   * Calls {@code each} in order, on the calling thread. Only runs of one cell overlap, so that no
   * method's time includes another's work.
   */
  public void make(List<Id> ids, Consumer<RunEntry> each) {
    ExecutorService lanes = Executors.newFixedThreadPool(runner.threads());
    try {
      for (int first = 0, end; first < ids.size(); first = end) {
        int cell = ids.get(first).cell;
        end = first + 1;
        while (config.cells().get(cell).overlaps(summary.engine())
            && end < ids.size()
            && ids.get(end).cell == cell) {
          end++;
        }
        ids.subList(first, end).stream()
            .map(id -> lanes.submit(() -> make(id, false)))
            .toList()
            .forEach(run -> each.accept(Futures.await(run)));
      }
    } finally {
      lanes.shutdownNow();
    }
  }

  /** What a run found, with the settings that it had in the end . */
  record Made(Replicate run, Settings used) {}

  /**
   * A run's seed is all that {@code run --seed} needs to repeat it. If {@code othersCanTry}, any
   * lack of memory is thrown, and is not the run's result.
   */
  public RunEntry make(Id id, boolean othersCanTry) {
    Made made = infer(id, othersCanTry);
    return RunEntry.of(summary, summary.cells().get(id.cell), id.replicate, made.run, made.used);
  }

  Made infer(Id id, boolean othersCanTry) {
    Config.Prepared prepared = config.cells().get(id.cell);
    Cell cell = prepared.cell();
    long began = System.nanoTime();
    PosteriorCalls listener =
        new PosteriorCalls() {
          @Override
          public void status(String text) {
            status.accept(cell.name() + ": " + text);
          }
        };
    try {
      Findings found =
          prepared
              .inference()
              .run(
                  cell.seed(summary.seed(), id.replicate),
                  1,
                  new Scheduler(runner, summary.engine(), () -> {}),
                  listener);
      double seconds =
          cell.plan().fillsThreads() ? found.seconds() : found.estimate().medianSeconds();
      if (id.replicate == 1) {
        heard.accept(cell, listener);
      }
      return new Made(found.estimate().condensed(seconds), found.settings());
    } catch (Problem problem) {
      if (problem instanceof OutOfHeap || (othersCanTry && problem instanceof OutOfMemory)) {
        throw problem;
      }
      return new Made(
          Replicate.failed(
              prepared.model().explain(problem).brief(), (System.nanoTime() - began) / 1e9),
          cell.settings());
    }
  }
}
