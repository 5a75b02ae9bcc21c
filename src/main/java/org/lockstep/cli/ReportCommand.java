package org.lockstep.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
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
      present(store, this, ExperimentReport::text);
      return 0;
    }
  }

  static ExperimentReport present(
      Store store, Subcommand command, Function<ExperimentReport, String> shown) {
    ExperimentReport report = new ExperimentReport(store);
    command.out().print(shown.apply(report));
    command.out().flush();
    List<Path> files = report.save();
    command
        .err()
        .println(
            "wrote "
                + files.get(0)
                + ", and beside it "
                + files.stream()
                    .skip(1)
                    .map(file -> String.valueOf(file.getFileName()))
                    .collect(Collectors.joining(", ")));
    return report;
  }
}
