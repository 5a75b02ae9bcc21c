package org.lockstep.cli;

import java.nio.file.Path;
import org.lockstep.experiment.ExperimentReport;
import org.lockstep.experiment.Store;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "report",
    description = "Redraw an experiment's report from its stored results.",
    footer = "%nExample:%n  lockstep report results/birth-death")
final class ReportCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "An experiment's output folder.")
  private Path folder = Path.of("");

  @Override
  public Integer call() {
    try (Store store = Store.existing(folder)) {
      present(store, this);
      return 0;
    }
  }

  static ExperimentReport present(Store store, Subcommand command) {
    ExperimentReport report = new ExperimentReport(store);
    command.out().println(report.text());
    report.save().forEach(file -> command.err().println("wrote " + file));
    return report;
  }
}
