package org.lockstep.report;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.lockstep.data.CsvText;
import org.lockstep.inference.Outcome;
import org.lockstep.inference.Posterior;
import org.lockstep.source.TextFiles;
import org.lockstep.value.Value;
import org.lockstep.value.Values;

/**
 * The draws as CSV. The columns are only known after the last draw, so rows wait in a scratch file.
 */
public final class Samples implements AutoCloseable {
  private final Path file;
  private final boolean pooled;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final Path scratch;

  /** With several replicates, each row says which it is from and that replicate's log weight. */
  public Samples(Path file, boolean pooled) {
    this.file = file;
    this.pooled = pooled;
    try {
      scratch = Files.createTempFile("lockstep", ".csv");
      scratch.toFile().deleteOnExit();
    } catch (IOException e) {
      throw TextFiles.cannotWrite(Path.of(System.getProperty("java.io.tmpdir")), e);
    }
  }

  public void add(int replicate, Outcome outcome) {
    try (Writer rows = Files.newBufferedWriter(scratch, StandardOpenOption.APPEND)) {
      for (Value draw : outcome.draws()) {
        List<String> cells =
            new ArrayList<>(
                List.of(Integer.toString(replicate), Double.toString(outcome.logEvidence())));
        Posterior.forEachField(
            draw,
            (name, value) -> {
              int column = 2 + columns.computeIfAbsent(name, key -> columns.size());
              pad(cells, column + 1)
                  .set(
                      column,
                      value instanceof Value.Str text
                          ? CsvText.text(text.value())
                          : Values.show(value));
            });
        rows.write(CsvText.row(cells));
      }
    } catch (IOException e) {
      throw TextFiles.cannotWrite(scratch, e);
    }
  }

  private static List<String> pad(List<String> cells, int size) {
    cells.addAll(Collections.nCopies(Math.max(0, size - cells.size()), ""));
    return cells;
  }

  public void save() {
    List<String> header =
        Stream.concat(
                Stream.of(".replicate", ".log_weight"),
                columns.keySet().stream().map(CsvText::text))
            .toList();
    int first = pooled ? 0 : 2;
    try (Writer csv = Files.newBufferedWriter(file);
        CSVParser rows = CSVParser.parse(scratch, StandardCharsets.UTF_8, CSVFormat.DEFAULT)) {
      csv.write(CsvText.row(header.subList(first, header.size())));
      for (CSVRecord row : rows) {
        csv.write(
            CsvText.row(
                pad(new ArrayList<>(row.toList()), header.size()).subList(first, header.size())));
      }
    } catch (IOException e) {
      throw TextFiles.cannotWrite(file, e);
    }
  }

  @Override
  public void close() {
    try {
      Files.deleteIfExists(scratch);
    } catch (IOException e) {
      throw TextFiles.cannotWrite(scratch, e);
    }
  }
}
