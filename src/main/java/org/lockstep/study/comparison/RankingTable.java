package org.lockstep.study.comparison;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Ranking;
import org.lockstep.inference.method.PrecisionPlan;
import org.lockstep.phylo.BundledModels;
import org.lockstep.study.report.EstimateJson;
import org.lockstep.study.report.NamedResults;
import org.lockstep.study.store.Cell;
import org.lockstep.support.CsvText;
import org.lockstep.support.Json;

/** A ranking of models as rows of a table, of JSON or of CSV. */
final class RankingTable {
  final String inputs;
  final List<NamedResults> models;
  final Ranking<NamedResults> ranking;

  /** Whether a model stands in it more than once, so that its name alone will not do. */
  private final boolean repeats;

  RankingTable(String inputs, List<NamedResults> cells) {
    this.inputs = inputs;
    models = cells;
    ranking = new Ranking<>(cells, NamedResults::estimate);
    repeats = cells.stream().map(cell -> cell.cell().name()).distinct().count() < cells.size();
  }

  List<Ranking.Row<NamedResults>> rows() {
    return ranking.rows();
  }

  /**
   * For a reader. The ending of a model's computed form is only shown beside its simulating form.
   */
  String name(NamedResults model) {
    String plain = BundledModels.plain(model.cell().name());
    return repeats || models.stream().anyMatch(other -> other.cell().name().equals(plain))
        ? key(model)
        : plain;
  }

  /** For JSON and CSV. */
  String key(NamedResults model) {
    return model.cell().name() + (repeats ? ", " + model.label() : "");
  }

  String label(Ranking.Row<NamedResults> row) {
    return name(row.model()) + (row.isNoisy() ? " (noisy)" : "");
  }

  /** The figures of one model, under their names in JSON and CSV. */
  Map<String, Object> figures(Ranking.Row<NamedResults> row) {
    Cell cell = row.model().cell();
    Estimate estimate = row.estimate();
    Optional<Checks.Precision> search = estimate.precisions().stream().findFirst();
    return Json.object(
        "model", key(row.model()),
        "likelihood", cell.likelihood(),
        "method", search.map(Checks.Precision::method).orElse(cell.plan().method()),
        "particles", search.map(Checks.Precision::particles).orElse(cell.particles()),
        "runs", search.isPresent() ? estimate.runs().size() : estimate.finished().size(),
        "effectiveRuns", estimate.effectiveRuns(),
        "logEvidence", estimate.evidence().log(),
        "standardError", estimate.evidence().standardError(),
        "logBayesFactor", row.logBayesFactor(),
        "logBayesFactorError", row.error(),
        "probability", row.probability(),
        "verdict", row.verdict());
  }

  List<Map<String, Object>> json() {
    return rows().stream()
        .map(
            row -> {
              Map<String, Object> json = figures(row);
              if (row.model().cell().plan() instanceof PrecisionPlan) {
                json.put("precisionReached", row.estimate().precisionReached());
              }
              json.putAll(EstimateJson.of(row.estimate(), true));
              json.putAll(row.model().cell().provenance().json());
              json.put("warnings", row.estimate().warnings());
              return json;
            })
        .toList();
  }

  List<Map<String, Object>> tableRows() {
    return rows().stream()
        .map(
            row -> {
              Map<String, Object> cells = figures(row);
              cells.put("inputs", inputs);
              cells.put("warnings", String.join("; ", row.estimate().warnings()));
              return cells;
            })
        .toList();
  }

  /** A figure that does not exist is an empty cell. */
  static String csv(List<Map<String, Object>> rows) {
    return CsvText.row(
            rows.get(0).keySet().stream()
                .map(key -> key.replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT))
                .toList())
        + rows.stream()
            .map(row -> CsvText.row(row.values().stream().map(RankingTable::cell).toList()))
            .collect(Collectors.joining());
  }

  private static String cell(Object value) {
    return value instanceof Number number
        ? (Double.isNaN(number.doubleValue()) ? "" : number.toString())
        : CsvText.text(value.toString());
  }
}
