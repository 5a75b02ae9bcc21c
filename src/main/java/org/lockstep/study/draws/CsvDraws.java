package org.lockstep.study.draws;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.support.CsvText;

/**
 * SMC draws as CSV. With several runs, each row says which it is from and that run's log weight.
 */
final class CsvDraws implements DrawFile {
  private final Path file;
  private final boolean pooled;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final Spool rows = new Spool();

  CsvDraws(Path file, boolean pooled) {
    this.file = file;
    this.pooled = pooled;
  }

  @Override
  public void add(int run, double logEvidence, List<Value> draws) {
    for (Value draw : draws) {
      List<String> cells =
          new ArrayList<>(List.of(Integer.toString(run), Double.toString(logEvidence)));
      JsonDraws.forEachPart(
          draw,
          (name, value) -> {
            int column = 2 + columns.computeIfAbsent(name, key -> columns.size());
            pad(cells, column + 1)
                .set(
                    column,
                    value instanceof Value.Str text
                        ? CsvText.text(text.value())
                        : NewickWriter.of(value).orElseGet(() -> Values.show(value)));
          });
      rows.write(CsvText.row(cells));
    }
  }

  private static List<String> pad(List<String> cells, int size) {
    cells.addAll(Collections.nCopies(Math.max(0, size - cells.size()), ""));
    return cells;
  }

  @Override
  public List<String> save() {
    List<String> header =
        Stream.concat(
                Stream.of(".replicate", ".log_weight"),
                columns.keySet().stream().map(CsvText::text))
            .toList();
    int first = pooled ? 0 : 2;
    rows.save(
        file,
        (from, csv) -> {
          csv.write(CsvText.row(header.subList(first, header.size())));
          for (CSVRecord row : CSVFormat.DEFAULT.parse(from)) {
            csv.write(
                CsvText.row(
                    pad(new ArrayList<>(row.toList()), header.size())
                        .subList(first, header.size())));
          }
        });
    return List.of();
  }

  @Override
  public void close() {
    rows.close();
  }
}
