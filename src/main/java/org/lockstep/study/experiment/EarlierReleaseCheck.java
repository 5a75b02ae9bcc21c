package org.lockstep.study.experiment;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.estimate.Marginal;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.study.config.Config;
import org.lockstep.study.store.Cell;
import org.lockstep.study.store.ResultsFolder;
import org.lockstep.study.store.Summary;
import org.lockstep.support.Words;

/**
 * Keeps an earlier release's runs from being mixed with runs that differ from them. No hash shows a
 * change in how files are read or how a method works, so a few of its runs are repeated.
 */
final class EarlierReleaseCheck {
  /** Room for another order of summing, or another processor's {@code exp}. */
  private static final double ROUNDING = 1e-9;

  private record Stored(RunMaker.Id id, Cell cell, String version, Replicate run) {}

  /** A run whose particles all died shows little. Otherwise the quickest will do. */
  private static final Comparator<Stored> BEST_FIRST =
      Comparator.<Stored, Boolean>comparing(stored -> stored.run.allDied())
          .thenComparingInt(stored -> stored.cell.particles());

  private EarlierReleaseCheck() {}

  /** Refuses the folder unless the runs come out as they are stored. */
  static void require(Config config, ResultsFolder store, int threads, Consumer<String> say) {
    List<Stored> chosen = choose(config.summary().cells(), store);
    if (chosen.isEmpty()) {
      return;
    }
    say.accept(
        "Repeating %s of Lockstep %s, to check that this version gives the same numbers."
            .formatted(
                Words.count(chosen.size(), "stored run"),
                Words.list(chosen.stream().map(Stored::version).distinct().toList())));
    try (Runner runner = new Runner(threads)) {
      RunMaker runs = new RunMaker(config, runner, status -> {});
      for (Stored stored : chosen) {
        Optional<String> difference = difference(stored.run, runs.infer(stored.id, true).run());
        if (difference.isPresent()) {
          throw Summary.cannotContinue(
              store.folder(),
              "Lockstep %s made replicate %d of %s, and in this version %s (see docs/upgrading.md)"
                  .formatted(
                      stored.version,
                      stored.id.replicate(),
                      stored.cell.subject(),
                      difference.get()));
        }
      }
    }
  }

  /** One run stands for the cells that differ only in their particles and resampling. */
  private static List<Stored> choose(List<Cell> cells, ResultsFolder store) {
    Map<List<Object>, Stored> chosen = new LinkedHashMap<>();
    for (int index = 0; index < cells.size(); index++) {
      Cell cell = cells.get(index);
      List<Object> kind =
          List.of(
              cell.model(),
              cell.inputs(),
              cell.plan().method(),
              cell.plan().details(),
              cell.settings().method(),
              cell.settings().analysis());
      for (ResultsFolder.EarlierRun run : store.ofEarlierReleases(cell)) {
        if (run.run().failure() == null) {
          chosen.merge(
              List.of(kind, run.version()),
              new Stored(new RunMaker.Id(index, run.replicate()), cell, run.version(), run.run()),
              (held, other) -> BEST_FIRST.compare(other, held) < 0 ? other : held);
        }
      }
    }
    return List.copyOf(chosen.values());
  }

  private static Optional<String> difference(Replicate stored, Replicate again) {
    if (again.failure() != null) {
      return Optional.of("it fails: " + again.failure());
    } else if (!agree(stored.logEvidence(), again.logEvidence(), 1)) {
      return change("its log evidence", stored.logEvidence(), again.logEvidence());
    }
    // A chain has no evidence, and data may enter a result without being weighed.
    for (Map.Entry<String, Marginal> quantity : stored.posterior().numbers().entrySet()) {
      Marginal old = quantity.getValue();
      Marginal now = again.posterior().numbers().get(quantity.getKey());
      if (now != null && !agree(old.mean(), now.mean(), old.sd())) {
        return change("its mean of '" + quantity.getKey() + "'", old.mean(), now.mean());
      }
    }
    return Optional.empty();
  }

  private static boolean agree(double old, double now, double scale) {
    return Double.compare(old, now) == 0
        || (Double.isFinite(old) && Math.abs(old - now) <= ROUNDING * (Math.abs(old) + scale));
  }

  private static Optional<String> change(String what, double old, double now) {
    return Optional.of(what + " is " + now + " and not " + old);
  }
}
