package org.lockstep.study.experiment;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.lockstep.inference.actors.Engine;
import org.lockstep.study.config.Config;
import org.lockstep.study.store.ResultsFolder;
import org.lockstep.study.store.Summary;

/** The runs of a config that a folder does not hold yet. */
public record Experiment(List<RunMaker.Id> pending, int total) {
  /**
   * Makes the folder ready. Cells take turns, in alternating order, so that JVM warm-up and drift
   * favour none of them.
   */
  public static Experiment begin(
      Config config, ResultsFolder store, int threads, Consumer<String> say) {
    Summary summary = config.summary();
    store.begin(
        summary,
        () -> EarlierReleaseCheck.require(config, store, threads, say),
        () ->
            ExperimentReport.setAside(store.folder())
                .ifPresent(
                    kept ->
                        say.accept(
                            "The last report showed other runs. It is kept in " + kept + ".")));
    int turn = summary.engine() == Engine.BATCHED ? threads : 1;
    List<Integer> cells =
        new ArrayList<>(IntStream.range(0, summary.cells().size()).boxed().toList());
    List<RunMaker.Id> pending = new ArrayList<>();
    for (int first = 1; first <= summary.replicates(); first += turn) {
      for (int cell : cells) {
        IntStream.rangeClosed(first, Math.min(summary.replicates(), first + turn - 1))
            .filter(replicate -> !store.has(summary.cells().get(cell), replicate))
            .forEach(replicate -> pending.add(new RunMaker.Id(cell, replicate)));
      }
      Collections.reverse(cells);
    }
    return new Experiment(pending, cells.size() * summary.replicates());
  }
}
