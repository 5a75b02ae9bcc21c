package org.lockstep.experiment;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.lockstep.inference.Posterior;
import org.lockstep.inference.Sample;
import org.lockstep.report.BoxPlot;
import org.lockstep.report.Charts;
import org.lockstep.report.Sheet;
import org.lockstep.report.Table;

/**
 * Sets runs' posteriors beside the exact one. PMMH has no evidence, so all its quantities are
 * shown.
 */
record PosteriorSection(Sheet sheet, Store store, String subject, List<Findings> cells) {
  void write(Map<String, Exact> known) {
    Stream<String> inferred =
        cells.stream()
            .filter(cell -> cell.cell().chain() != null)
            .flatMap(cell -> cell.finished().stream())
            .flatMap(run -> store.estimates(run).marginals().keySet().stream());
    Stream.concat(known.keySet().stream(), inferred)
        .distinct()
        .forEach(name -> quantity(name, known.getOrDefault(name, Exact.UNKNOWN)));
  }

  private Sample perRun(Findings cell, String name, ToDoubleFunction<Posterior.Marginal> figure) {
    return new Sample(
        cell.finished().stream()
            .map(run -> store.estimates(run).marginals().get(name))
            .filter(Objects::nonNull)
            .mapToDouble(figure)
            .toArray());
  }

  private void quantity(String name, Exact exact) {
    Function<Findings, Sample> means = cell -> perRun(cell, name, Posterior.Marginal::mean);
    Table table =
        new Table(
            "posterior of " + name, "mean", "its sd over runs", "exact mean", "sd", "exact sd");
    cells.forEach(
        cell ->
            table.add(
                cell.label(),
                Table.figure(means.apply(cell).mean()),
                Table.figure(means.apply(cell).sd()),
                Table.figure(exact.mean()),
                Table.figure(perRun(cell, name, Posterior.Marginal::sd).mean()),
                Table.figure(exact.sd())));
    sheet
        .page()
        .figure(
            "posterior-mean",
            BoxPlot.draw(
                subject, "posterior mean of " + name, Findings.boxes(cells, means), exact.mean()));
    sheet.show(table);
    for (Findings cell : cells) {
      if (exact.density() != null || cell.cell().chain() != null) {
        cell.all().stream()
            .limit(1)
            .map(run -> store.estimates(run).histograms().get(name))
            .filter(Objects::nonNull)
            .forEach(
                histogram ->
                    sheet
                        .page()
                        .figure(
                            "histogram",
                            Charts.histogram(
                                cell.cell().model() + ": one run, " + cell.label(),
                                name,
                                histogram,
                                exact.density())));
      }
    }
  }
}
