package org.lockstep.study.experiment;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.lockstep.inference.actors.OutOfHeap;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.DrawPool;
import org.lockstep.inference.estimate.Quantities;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.inference.method.Findings;
import org.lockstep.inference.method.Inference;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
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

  /** How many joint draws a run stores. A search for a precision is usually a cell's only run. */
  private static final int DRAWS = 50;

  private static final int PRECISE_DRAWS = 500;

  private final Config config;
  private final Summary summary;
  private final Runner runner;
  private final Consumer<String> status;

  /** {@code status} hears what a long run is doing. */
  public RunMaker(Config config, Runner runner, Consumer<String> status) {
    this.config = config;
    this.summary = config.summary();
    this.runner = runner;
    this.status = status;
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

  /** What a run found, with the settings that it had in the end and some joint draws. */
  record Made(Replicate run, Settings used, List<Map<String, Double>> draws) {}

  /**
   * A run's seed is all that {@code run --seed} needs to repeat it. If {@code othersCanTry}, any
   * lack of memory is thrown, and is not the run's result.
   */
  public RunEntry make(Id id, boolean othersCanTry) {
    Made made = infer(id, othersCanTry);
    return RunEntry.of(
        summary, summary.cells().get(id.cell), id.replicate, made.run, made.used, made.draws);
  }

  Made infer(Id id, boolean othersCanTry) {
    Config.Prepared prepared = config.cells().get(id.cell);
    Cell cell = prepared.cell();
    long began = System.nanoTime();
    DrawPool<Value> draws = new DrawPool<>();
    Inference.Listener listener =
        new Inference.Listener() {
          @Override
          public boolean wantsDraws() {
            return summary.compares() && cell.bundled().isPresent();
          }

          @Override
          public void drew(int run, double logEvidence, List<Value> own) {
            if (wantsDraws()) {
              draws.add(logEvidence, own);
            }
          }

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
      return new Made(
          found.estimate().condensed(seconds),
          found.settings(),
          draws.draws(cell.particles() == 0 ? PRECISE_DRAWS : DRAWS).stream()
              .map(RunMaker::parameters)
              .toList());
    } catch (Problem problem) {
      if (problem instanceof OutOfHeap || (othersCanTry && problem instanceof OutOfMemory)) {
        throw problem;
      }
      return new Made(
          Replicate.failed(
              prepared.model().explain(problem).brief(), (System.nanoTime() - began) / 1e9),
          cell.settings(),
          List.of());
    }
  }

  /** A bundled model's result is a record of its parameters. */
  private static Map<String, Double> parameters(Value result) {
    Map<String, Double> parameters = new LinkedHashMap<>();
    Quantities.forEachField(result, (name, value) -> parameters.put(name, Values.number(value)));
    return parameters;
  }
}
