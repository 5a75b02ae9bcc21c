package org.lockstep.cli;

import org.lockstep.support.Problem;
import picocli.CommandLine.Option;

/** The {@code --threads} option. */
final class ThreadsOption {
  private static final int MOST = 4096;

  @Option(
      names = "--threads",
      paramLabel = "T",
      converter = CountConverter.class,
      description = "Threads to use; never changes a result (default: one per core).")
  private int threads = Runtime.getRuntime().availableProcessors();

  int count() {
    if (threads > MOST) {
      throw Problem.input("--threads can be at most " + MOST);
    }
    return threads;
  }
}
