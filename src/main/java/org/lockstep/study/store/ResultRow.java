package org.lockstep.study.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.lockstep.inference.method.MethodChoices;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.value.Value;
import org.lockstep.support.CsvText;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;

/**
 * One stored run, as a line of {@code results.csv}.
 *
 * @param logEvidence {@code -inf} if all particles died, NaN if the run failed or was a chain
 */
record ResultRow(
    String cell,
    int replicate,
    String engine,
    boolean failed,
    double logEvidence,
    double seconds,
    String message) {
  static final List<String> COLUMNS =
      List.of(
          "cell",
          "model",
          "inputs",
          "method",
          "analysis",
          "particles",
          "resampler",
          "ess_threshold",
          "replicate",
          "seed",
          "engine",
          "status",
          "log_evidence",
          "seconds",
          "message");

  boolean allDied() {
    return logEvidence == Double.NEGATIVE_INFINITY;
  }

  /** Always one line, so that a torn write can only damage the last. */
  String line(Cell of, Settings used, long seed) {
    return CsvText.row(
        List.of(
            cell,
            oneLine(of.model()),
            oneLine(of.inputs()),
            of.plan().givesEvidence() ? used.method().toString() : of.plan().method(),
            used.analysis().toString(),
            Integer.toString(used.particles()),
            used.resampling().resampler().toString(),
            Value.Num.format(used.resampling().essThreshold()),
            Integer.toString(replicate),
            Long.toString(seed),
            engine,
            failed ? "failed" : allDied() ? "zero-evidence" : "ok",
            Double.isNaN(logEvidence) ? "" : Double.toString(logEvidence),
            String.format(Locale.ROOT, "%.6f", seconds),
            oneLine(message)));
  }

  private static String oneLine(String text) {
    return CsvText.text(text.replaceAll("\\R", " "));
  }

  static ResultRow parse(String line, Position at) {
    try (CSVParser parser = CSVParser.parse(line, CSVFormat.DEFAULT)) {
      List<String> cells = parser.getRecords().get(0).toList();
      Function<String, String> cell = name -> cells.get(COLUMNS.indexOf(name));
      boolean failed = cell.apply("status").equals("failed");
      double logEvidence =
          failed || MethodChoices.makesChains(cell.apply("method"))
              ? Double.NaN
              : Double.parseDouble(cell.apply("log_evidence"));
      return new ResultRow(
          cell.apply("cell"),
          Integer.parseInt(cell.apply("replicate")),
          cell.apply("engine"),
          failed,
          logEvidence,
          Double.parseDouble(cell.apply("seconds")),
          CsvText.unguarded(cell.apply("message")));
    } catch (IOException
        | UncheckedIOException
        | IndexOutOfBoundsException
        | NumberFormatException e) {
      throw Problem.input(
          at, "this row is damaged; delete the line and the run will be made again");
    }
  }
}
