package org.lockstep.experiment;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.lockstep.engine.OutOfHeap;
import org.lockstep.engine.Runner;
import org.lockstep.engine.Scheduler;
import org.lockstep.inference.Outcome;
import org.lockstep.inference.Posterior;
import org.lockstep.mcmc.Pmmh;
import org.lockstep.mcmc.Target;
import org.lockstep.mcmc.Traces;
import org.lockstep.source.Problem;

/** Makes an experiment's runs, here or on a worker, and words each result as it will be stored. */
public final class Runs {
  /** One run: the index of its cell in the config, and its replicate from 1. */
  public record Id(int cell, int replicate) {}

  /** A finished run, as its lines for {@code posteriors.jsonl} and {@code results.csv}. */
  public record Entry(String estimates, String row) {}

  private final Config config;
  private final Summary summary;
  private final Scheduler scheduler;

  public Runs(Config config, Runner runner) {
    this.config = config;
    this.summary = config.summary;
    this.scheduler = new Scheduler(runner, summary.engine(), () -> {});
  }

  /** A run's seed is all that {@code run --seed} needs to repeat it. */
  public void make(List<Id> ids, Consumer<Entry> each) {
    List<Id> plain = ids.stream().filter(id -> config.cells.get(id.cell).target() == null).toList();
    scheduler.run(
        plain.stream()
            .map(id -> new Scheduler.Task(config.cells.get(id.cell).job(), seed(id), 0))
            .toList(),
        (index, finished) -> each.accept(smc(plain.get(index), finished)));
    for (Id id : ids) {
      Target target = config.cells.get(id.cell).target();
      if (target != null) {
        each.accept(chain(id, target));
      }
    }
  }

  private long seed(Id id) {
    return summary.cells().get(id.cell).seed(summary.seed(), id.replicate);
  }

  private Entry smc(Id id, Scheduler.Finished finished) {
    Problem problem = finished.problem();
    if (problem != null) {
      return failure(id, problem, finished.seconds());
    }
    Outcome outcome = finished.orThrow();
    String message =
        outcome.allDied()
            ? "all particles died at "
                + config.cells.get(id.cell).job().executable().position(outcome.narrowest().site())
            : "";
    return entry(
        id, false, outcome.logEvidence(), finished.seconds(), message, Posterior.of(outcome));
  }

  private Entry chain(Id id, Target target) {
    Cell cell = summary.cells().get(id.cell);
    long began = System.nanoTime();
    try {
      Traces traces =
          Pmmh.run(
              target,
              Objects.requireNonNull(cell.chain()),
              1,
              seed(id),
              scheduler,
              new Pmmh.Listener() {});
      return entry(
          id,
          false,
          Double.NaN,
          (System.nanoTime() - began) / 1e9,
          String.join("; ", traces.warnings(cell.particles())),
          traces.marginals());
    } catch (OutOfHeap fatal) {
      throw fatal;
    } catch (Problem problem) {
      return failure(id, problem, (System.nanoTime() - began) / 1e9);
    }
  }

  private Entry failure(Id id, Problem problem, double seconds) {
    return entry(
        id,
        true,
        Double.NaN,
        seconds,
        (problem.position() == null ? "" : problem.position() + ": ") + problem.detail(),
        Map.of());
  }

  private Entry entry(
      Id id,
      boolean failed,
      double logEvidence,
      double seconds,
      String message,
      Map<String, Posterior.Marginal> marginals) {
    Cell cell = summary.cells().get(id.cell);
    Result result =
        new Result(
            cell.id(),
            id.replicate,
            summary.engine().toString(),
            failed,
            logEvidence,
            seconds,
            message);
    return new Entry(
        Estimates.line(result, marginals, summary.compares()), result.row(cell, seed(id)));
  }
}
