package org.lockstep.study.report;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.study.store.Cell;
import org.lockstep.study.store.CellResults;
import org.lockstep.support.Json;

/**
 * A cell's results under the name that a report gives them.
 *
 * @param name what the cell is called, apart from its size
 */
public record NamedResults(String name, CellResults results) {
  public Cell cell() {
    return results.cell();
  }

  public Estimate estimate() {
    return results.estimate();
  }

  public String label() {
    return cell().particles() == 0 ? name : name + ", " + cell().describeParticles();
  }

  /** A box for each cell, coloured by its name. */
  public static List<BoxPlot.Row> boxes(
      List<NamedResults> cells, Function<NamedResults, Sample> values) {
    List<String> names = cells.stream().map(NamedResults::name).distinct().toList();
    return cells.stream()
        .map(
            cell ->
                new BoxPlot.Row(
                    cell.label() + cell.failures(), names.indexOf(cell.name), values.apply(cell)))
        .toList();
  }

  /** Says why a row of a figure is empty. */
  public String failures() {
    return estimate().failures().isEmpty() ? "" : " (" + estimate().failures().size() + " failed)";
  }

  public Map<String, Object> json() {
    Map<String, Object> json = cell().json();
    json.putAll(
        Json.object(
            "runs", estimate().replicates().size(), "failed", estimate().failures().size()));
    if (cell().plan().givesEvidence()) {
      json.put(
          "logEvidences", estimate().replicates().stream().map(Replicate::logEvidence).toList());
    }
    json.putAll(EstimateJson.of(estimate(), cell().plan().givesEvidence()));
    json.put("warnings", estimate().warnings());
    return json;
  }
}
