package org.lockstep.cli;

import java.nio.file.Path;
import java.util.Objects;
import org.lockstep.study.config.ConfigFile;
import org.lockstep.study.experiment.ExperimentReport;
import org.lockstep.support.TextFiles;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "experiment",
    sortOptions = false,
    description =
        "Run every combination of a config's models and settings, or go on from where they stopped.",
    footer =
        "%n--replicates, --engine and --seed override the config.%n%nExample:%n  lockstep experiment experiments/birth-death.yaml --replicates 10")
final class ExperimentCommand extends StoredRunsCommand {
  @Parameters(paramLabel = "CONFIG", description = "A YAML or JSON file.")
  private Path file = Path.of("");

  @Override
  public Integer call() {
    return conduct(
        new ConfigFile(TextFiles.read(file), Objects.toString(file.getParent(), ""), overrides()),
        TextFiles.stem(file),
        ExperimentReport::json);
  }
}
