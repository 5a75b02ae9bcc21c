package org.lockstep.cli;

import java.nio.file.Path;
import org.lockstep.experiment.Config;
import org.lockstep.experiment.ExperimentReport;
import org.lockstep.source.TextFiles;
import org.lockstep.source.Workspace;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "experiment",
    sortOptions = false,
    description = "Run a config's cells and replicates, or go on from where they stopped.",
    footer = "%nExample:%n  lockstep experiment experiments/birth-death.yaml --replicates 10")
final class ExperimentCommand extends HarnessCommand {
  @Parameters(paramLabel = "CONFIG", description = "A YAML or JSON file.")
  private Path file = Path.of("");

  @Override
  public Integer call() {
    return conduct(
        new Config(
            recipe(TextFiles.read(file), folderOf(file), folderOf(file)), Workspace.onDisk()),
        TextFiles.stem(file),
        ExperimentReport::text);
  }
}
