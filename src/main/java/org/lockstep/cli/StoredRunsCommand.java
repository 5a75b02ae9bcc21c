package org.lockstep.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.Runner;
import org.lockstep.study.cluster.Endpoint;
import org.lockstep.study.cluster.Head;
import org.lockstep.study.comparison.BestModelStudy;
import org.lockstep.study.config.Config;
import org.lockstep.study.config.ExperimentRequest;
import org.lockstep.study.experiment.Experiment;
import org.lockstep.study.experiment.ExperimentReport;
import org.lockstep.study.experiment.RunMaker;
import org.lockstep.study.rates.RatesReport;
import org.lockstep.study.store.ResultsFolder;
import org.lockstep.study.store.RunEntry;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;
import org.lockstep.support.Workspace;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the commands that run an experiment share: where it runs, and where it is stored. */
abstract class StoredRunsCommand extends Subcommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "The folder for the results (default: one under results/, named after the input file).")
  private @Nullable Path folder;

  @Option(
      names = "--replicates",
      paramLabel = "R",
      converter = CountConverter.class,
      description =
          "Runs of each model and setting. In compare, it takes the place of a precision, as --particles does (default there: 20).")
  private @Nullable Integer replicates;

  @Option(
      names = "--engine",
      paramLabel = "E",
      description = "actors or batched; the results are the same.")
  private @Nullable Engine engine;

  @Option(names = "--seed", paramLabel = "S", description = "Fixes the random numbers.")
  private @Nullable Long seed;

  @Mixin private ThreadsOption threads = new ThreadsOption();

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description =
          "Be the head of a cluster: make no runs, but give them to workers that join here. A port alone means this machine only.")
  private @Nullable String listen;

  @Option(
      names = "--min-workers",
      paramLabel = "W",
      converter = CountConverter.class,
      description = "Start once so many workers have joined (default: 1).")
  private int minWorkers = 1;

  @Option(
      names = "--wait",
      paramLabel = "SECONDS",
      converter = CountConverter.class,
      description = "Give up after so long without the workers to go on (default: no limit).")
  private @Nullable Integer wait;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Mixin private SecurityFlags security = new SecurityFlags();

  final ExperimentRequest.Overrides overrides() {
    return new ExperimentRequest.Overrides(replicates, engine, seed);
  }

  /**
   * Makes the runs that are not stored yet, and prints the report, or what {@code asJson} takes
   * from it.
   */
  final int conduct(
      ExperimentRequest request, String name, Function<ExperimentReport, String> asJson) {
    Config config = request.build(Workspace.onDisk());
    Head head =
        listen == null
            ? null
            : new Head(Endpoint.parse(listen), security.security(), minWorkers, wait);
    if (head == null) {
      refuseUnless("--listen", "--min-workers", "--wait", "--tls", "--trust", "--insecure");
      config.checkFits();
    }
    Path out = folder != null ? folder : Path.of("results", name);
    if (RatesReport.isIn(out) && !ResultsFolder.isIn(out)) {
      throw Problem.input(
          out
              + " holds the report of 'rates', which would be replaced; choose another folder with --out");
    }
    try (ResultsFolder store = ResultsFolder.open(out)) {
      Experiment experiment = Experiment.begin(config, store, threads.count(), err()::println);
      List<RunMaker.Id> pending = experiment.pending();
      warn(config.summary().warnings());
      int stored = experiment.total() - pending.size();
      if (stored > 0) {
        err()
            .println(
                "%s of %s %s already stored."
                    .formatted(
                        stored,
                        Words.count(experiment.total(), config.summary().unit()),
                        stored == 1 ? "is" : "are"));
      }
      BestModelStudy study = new BestModelStudy(config, threads.count());
      if (!pending.isEmpty()) {
        make(config, pending, store, head, study);
      }
      study.complete(store, err()::println);
      return ReportCommand.present(store, this, json ? asJson : null).hasFailures() ? 1 : 0;
    }
  }

  private void make(
      Config config,
      List<RunMaker.Id> pending,
      ResultsFolder store,
      @Nullable Head head,
      BestModelStudy study) {
    try (Progress progress = new Progress(err(), config.summary().unit() + "s")) {
      AtomicInteger done = new AtomicInteger();
      Consumer<RunEntry> each =
          entry -> {
            store.add(entry);
            progress.update(done.incrementAndGet(), pending.size());
          };
      if (head != null) {
        head.run(config, pending, each, progress::say);
      } else {
        try (Runner runner = new Runner(threads.count())) {
          progress.update(0, pending.size());
          new RunMaker(config, runner, progress::status).telling(study::hear).make(pending, each);
        }
      }
    }
  }
}
