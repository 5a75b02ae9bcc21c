package org.lockstep.cli;

import java.nio.file.Path;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import org.lockstep.engine.Engine;
import org.lockstep.engine.Runner;
import org.lockstep.experiment.Config;
import org.lockstep.experiment.Experiment;
import org.lockstep.experiment.Store;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "experiment",
    description = "Run a config's cells and replicates, or go on from where they stopped.",
    footer = "%nExample:%n  lockstep experiment experiments/birth-death.yaml --replicates 10")
final class ExperimentCommand extends Subcommand {
  @Parameters(paramLabel = "CONFIG", description = "A YAML or JSON file.")
  private Path file = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Default: results/ and the config's name.")
  private @Nullable Path folder;

  @Option(
      names = "--replicates",
      paramLabel = "R",
      converter = Count.class,
      description = "In place of the config's.")
  private @Nullable Integer replicates;

  @Option(
      names = "--engine",
      paramLabel = "E",
      description = "actors or batched, in place of the config's.")
  private @Nullable Engine engine;

  @Option(names = "--seed", paramLabel = "S", description = "In place of the config's.")
  private @Nullable Long seed;

  @Mixin private ThreadsOption threads = new ThreadsOption();

  @Override
  public Integer call() {
    Config config = new Config(file, new Config.Overrides(replicates, engine, seed));
    try (Store store =
        Store.open(folder != null ? folder : Path.of("results", Config.stem(file)))) {
      Experiment experiment = new Experiment(config, store, threads.count());
      warn(experiment.warnings());
      if (experiment.remaining() < experiment.total()) {
        err()
            .println(
                (experiment.total() - experiment.remaining())
                    + " of "
                    + experiment.total()
                    + " runs are already stored.");
      }
      if (experiment.remaining() > 0) {
        try (Runner runner = new Runner(threads.count());
            ProgressBar progress = Progress.of(err(), experiment.remaining())) {
          experiment.run(runner, progress::step);
        }
      }
      return ReportCommand.present(store, this).hasFailures() ? 1 : 0;
    }
  }
}
