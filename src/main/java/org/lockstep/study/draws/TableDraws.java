package org.lockstep.study.draws;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.inference.estimate.Quantities;
import org.lockstep.inference.mcmc.ChainDraw;
import org.lockstep.language.data.PlainValues;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.support.Json;

/**
 * Equally weighted draws as one JSON table, whose columns have the posterior's names. It is for
 * programs that know nothing of weights, and that cannot tell a CSV cell's type.
 */
final class TableDraws implements DrawFile {
  /** More would take R longer to read than they took to make. Chains are never thinned. */
  private static final int MOST_PARTICLES = 100_000;

  private static final int MOST_NESTED = 1000;

  private final Path file;
  private final Spool rows = new Spool();
  private final EqualWeights weights = new EqualWeights();
  private final Quantities quantities = new Quantities(TableDraws::digest, MOST_NESTED);

  /** Each column's type. A column that has held several types is text. */
  private final Map<String, String> types = new LinkedHashMap<>();

  private boolean ofChains;

  TableDraws(Path file) {
    this.file = file;
  }

  private static Value digest(Value record) {
    return NewickWriter.of(record)
        .<Value>map(
            newick -> {
              Map<String, Value> fields = new LinkedHashMap<>();
              Quantities.forEachField(record, fields::put);
              fields.keySet().removeAll(List.of("left", "right", "isLeaf"));
              fields.remove("name", new Value.Str(""));
              fields.putIfAbsent("newick", new Value.Str(newick));
              return RecordValue.copyOf(fields);
            })
        .orElse(record);
  }

  @Override
  public void add(int run, double logEvidence, List<Value> draws) {
    for (Value draw : draws) {
      Map<String, Object> row = new LinkedHashMap<>();
      quantities.split(draw, (name, leaf) -> row.put(name, PlainValues.of(leaf)));
      add(row);
    }
    weights.add(draws.size(), logEvidence);
  }

  @Override
  public void add(List<ChainDraw> draws) {
    ofChains = true;
    for (ChainDraw draw : draws) {
      Map<String, Object> row = Json.object(".chain", draw.chain(), ".iteration", draw.iteration());
      row.putAll(draw.values());
      quantities.split(
          draw.result(),
          (name, leaf) -> {
            if (leaf instanceof Value.Str text) {
              row.put(draw.values().containsKey(name) ? "result." + name : name, text.value());
            }
          });
      add(row);
    }
    weights.add(draws.size(), Math.log(draws.size()));
  }

  private void add(Map<String, Object> row) {
    row.forEach(
        (name, cell) ->
            types.merge(
                name,
                cell instanceof Number ? "number" : cell instanceof Boolean ? "boolean" : "string",
                (old, next) -> old.equals(next) ? old : "string"));
    List<String> cells = new ArrayList<>();
    for (String name : types.keySet()) {
      Object cell = row.get(name);
      cells.add(
          cell == null
              ? "null"
              : cell instanceof Double number && Double.isFinite(number)
                  ? number.toString()
                  : Json.line(cell).strip());
    }
    rows.write(cells.size() + " " + String.join(",", cells) + "\n");
  }

  @Override
  public List<String> save() {
    rows.save(file, this::write);
    return List.of();
  }

  private void write(BufferedReader from, Writer to) throws IOException {
    to.write("{\"columns\":" + Json.line(types).strip() + ",\"rows\":[");
    weights.resample(
        from,
        ofChains ? weights.lines() : Math.min(weights.lines(), MOST_PARTICLES),
        (number, line) -> to.write((number > 1 ? ",\n[" : "\n[") + padded(line) + "]"));
    to.write("\n]}\n");
  }

  /** A row lacks the columns that were first seen after it. */
  private String padded(String line) {
    int split = line.indexOf(' ');
    int cells = Integer.parseInt(line.substring(0, split));
    String padded = line.substring(split + 1) + ",null".repeat(types.size() - cells);
    return padded.startsWith(",") ? padded.substring(1) : padded;
  }

  @Override
  public void close() {
    rows.close();
  }
}
