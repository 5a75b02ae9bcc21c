package org.lockstep.cli;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.study.stress.Scenario;
import org.lockstep.study.stress.Stress;
import org.lockstep.study.stress.StressReport;
import org.lockstep.support.Problem;
import org.lockstep.support.TextFiles;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "stress",
    description =
        "Check that runs give the same numbers while faults are injected into their actors.",
    footer =
        "%nIt exits with status 1 if a check fails, or if a scenario met no faults or did not put its method to work. See docs/stress.md.%n%nExample:%n  lockstep stress --seconds 30 --json")
final class StressCommand extends Subcommand {
  @Option(
      names = "--seconds",
      paramLabel = "S",
      converter = CountConverter.class,
      description =
          "Go on for this long, and until every scenario has run (default: ${DEFAULT-VALUE}).")
  private int seconds = 30;

  @Option(names = "--seed", paramLabel = "S", description = "Default: a new one, which is printed.")
  private long seed = RandomStream.newSeed();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Your own scenarios, in the form of experiments/stress.yaml.")
  private @Nullable Path config;

  @Option(
      names = "--replay",
      paramLabel = "BATCH",
      description = "Run only the batch that a failure named.")
  private @Nullable Integer replay;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a page, and its figure beside it.")
  private @Nullable Path reportFile;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public Integer call() {
    if (replay != null && replay < 0) {
      throw Problem.input("--replay takes a batch number from 0");
    }
    checkOutputs(Stream.ofNullable(config), Stream.ofNullable(reportFile));
    try (Stress stress = new Stress(Scenario.read(config), seed)) {
      if (replay == null) {
        stress.runFor(seconds);
      } else {
        stress.runBatch(replay);
      }
      StressReport report =
          new StressReport(
              stress,
              "lockstep stress --seed "
                  + seed
                  + (config == null ? "" : " --config '" + config + "'"));
      out().print(json ? report.json() : report.text());
      report.failures().forEach(err()::println);
      if (reportFile != null) {
        report.page().save(reportFile, TextFiles.stem(reportFile) + "-");
      }
      return report.failures().isEmpty() ? 0 : 1;
    }
  }
}
