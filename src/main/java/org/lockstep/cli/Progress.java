package org.lockstep.cli;

import java.io.PrintWriter;
import java.util.function.Consumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Progress on standard error: a bar on a terminal, and a line now and then in a log. */
final class Progress {
  private Progress() {}

  static ProgressBar of(PrintWriter err, int total) {
    boolean terminal = Boolean.getBoolean("lockstep.terminal");
    Consumer<String> print =
        bar -> {
          err.print(terminal ? "\r" + bar : bar + "\n");
          err.flush();
        };
    return new ProgressBarBuilder()
        .setTaskName("runs")
        .setInitialMax(total)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(terminal ? 200 : 10_000)
        .setConsumer(
            new DelegatingProgressBarConsumer(print, 78) {
              @Override
              public void close() {
                err.print(terminal ? "\n" : "");
                err.flush();
              }
            })
        .build();
  }
}
