package org.lockstep.cli;

import org.jspecify.annotations.Nullable;
import org.lockstep.study.cluster.Endpoint;
import org.lockstep.study.cluster.Worker;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "worker",
    sortOptions = false,
    description =
        "Make runs for a head: an experiment or comparison that was started with --listen.",
    footer = "%nExample:%n  lockstep worker --join 127.0.0.1:25520")
final class WorkerCommand extends Subcommand {
  @Option(
      names = "--join",
      paramLabel = "HOST:PORT",
      required = true,
      description = "The head's address, as given to --listen.")
  private String join = "";

  @Option(
      names = "--bind",
      paramLabel = "HOST:PORT",
      description =
          "Where this worker listens (default: a free port, on the network that leads to the head).")
  private @Nullable String bind;

  @Option(
      names = "--wait",
      paramLabel = "SECONDS",
      converter = CountConverter.class,
      description = "Give up after so long without a head (default: ${DEFAULT-VALUE}).")
  private int wait = 60;

  @Mixin private ThreadsOption threads = new ThreadsOption();
  @Mixin private SecurityFlags security = new SecurityFlags();

  @Override
  public Integer call() {
    new Worker(
            Endpoint.parse(join),
            bind == null ? null : Endpoint.parse(bind),
            security.security(),
            threads.count(),
            err()::println)
        .run(wait);
    return 0;
  }
}
