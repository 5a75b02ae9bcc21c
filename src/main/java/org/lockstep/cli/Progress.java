package org.lockstep.cli;

import java.io.PrintWriter;
import java.util.Locale;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * Progress on standard error: a bar on a terminal, events for a client, and a line now and then in
 * a log.
 */
final class Progress implements AutoCloseable {
  private final boolean terminal = Boolean.getBoolean("lockstep.terminal");
  private final boolean client = ClientProtocol.isListening();
  private final PrintWriter err;
  private final String unit;
  private @Nullable ProgressBar bar;
  private String last = "";
  private String status = "";

  Progress(PrintWriter err, String unit) {
    this.err = err;
    this.unit = unit;
  }

  /** A single step gets no bar. */
  void update(int done, int total) {
    if (bar == null && total > 1) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(unit)
              .setInitialMax(total)
              .setStyle(ProgressBarStyle.ASCII)
              .continuousUpdate()
              .setUpdateIntervalMillis(terminal || client ? 200 : 10_000)
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, 78))
              .build();
    }
    if (bar != null) {
      bar.stepTo(done);
    }
  }

  /** Shows a few words after the bar. */
  synchronized void status(String text) {
    status = text;
  }

  private synchronized void draw(String drawn) {
    // A terminal line that wraps cannot be drawn over, so the words take the place of the estimated
    // times.
    String line =
        status.isEmpty()
            ? drawn
            : String.format(
                Locale.ROOT, "%-78.78s", drawn.replaceFirst(" ?\\[.*", "") + " " + status);
    if (!line.equals(last)) {
      err.print(
          client
              ? ClientProtocol.event("progress", line) + "\n"
              : terminal ? "\r" + line : line + "\n");
      err.flush();
    }
    last = line;
  }

  /** Prints a line of its own. */
  synchronized void say(String text) {
    endLine();
    err.println(client ? ClientProtocol.event("message", text) : text);
  }

  private synchronized void endLine() {
    err.print(terminal && !last.isEmpty() ? "\n" : "");
    err.flush();
    last = "";
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
    endLine();
  }
}
