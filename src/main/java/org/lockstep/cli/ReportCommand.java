package org.lockstep.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lockstep.study.experiment.ExperimentReport;
import org.lockstep.study.store.ResultsFolder;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "report",
    description = "Redraw the report of an experiment or a comparison from its stored results.",
    footer = "%nExample:%n  lockstep report results/birth-death")
final class ReportCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The folder that holds the results.")
  private Path folder = Path.of("");

  @picocli.CommandLine.Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public Integer call() {
    try (ResultsFolder store = ResultsFolder.existing(folder)) {
      present(store, this, json ? ExperimentReport::json : null);
      return 0;
    }
  }

  /** Prints the report as text, unless {@code asJson} is given. */
  static ExperimentReport present(
      ResultsFolder store,
      Subcommand command,
      @Nullable Function<ExperimentReport, String> asJson) {
    ExperimentReport report = new ExperimentReport(store);
    if (asJson != null) {
      command.warn(report.warnings());
    }
    command.out().print(asJson == null ? report.text() : asJson.apply(report));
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
