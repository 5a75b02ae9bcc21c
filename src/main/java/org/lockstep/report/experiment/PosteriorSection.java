package org.lockstep.report.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.lockstep.estimate.Histogram;
import org.lockstep.estimate.Marginal;
import org.lockstep.estimate.Sample;
import org.lockstep.report.BoxPlot;
import org.lockstep.report.Charts;
import org.lockstep.report.Sheet;
import org.lockstep.report.Table;
import org.lockstep.store.Exact;

/**
 * Sets runs' posteriors beside the exact one. Chains have no evidence, so all their quantities are
 * shown.
 */
record PosteriorSection(Sheet sheet, String subject, List<Series> cells) {
  void write(Map<String, Exact> known) {
    Stream<String> inferred =
        cells.stream()
            .map(Series::estimate)
            .filter(estimate -> estimate.chains().isPresent())
            .flatMap(estimate -> estimate.posterior().numbers().keySet().stream());
    Stream.concat(known.keySet().stream(), inferred)
        .distinct()
        .forEach(name -> quantity(name, known.getOrDefault(name, Exact.UNKNOWN)));
  }

  private void quantity(String name, Exact exact) {
    Function<Series, Sample> means = cell -> cell.estimate().runMeans(name);
    boolean hasChains = cells.stream().anyMatch(cell -> cell.estimate().chains().isPresent());
    List<String> header =
        List.of(
            "posterior of " + name,
            "pooled mean",
            "exact mean",
            "pooled sd",
            "exact sd",
            "mean of run means",
            "sd of run means",
            "R-hat");
    int columns = header.size() - (hasChains ? 0 : 1);
    Table table = new Table(header.subList(0, columns), new ArrayList<>());
    for (Series cell : cells) {
      Optional<Marginal> pooled =
          Optional.ofNullable(cell.estimate().posterior().numbers().get(name));
      table
          .rows()
          .add(
              List.of(
                      cell.label(),
                      Table.figure(pooled.map(Marginal::mean).orElse(Double.NaN)),
                      Table.figure(exact.mean()),
                      Table.figure(pooled.map(Marginal::sd).orElse(Double.NaN)),
                      Table.figure(exact.sd()),
                      Table.figure(means.apply(cell).mean()),
                      Table.figure(means.apply(cell).sd()),
                      Table.fixed(
                          pooled
                              .flatMap(any -> cell.estimate().chains())
                              .map(chains -> chains.mixing(name).rHat())
                              .orElse(Double.NaN),
                          3))
                  .subList(0, columns));
    }
    sheet
        .page()
        .figure(
            "posterior-mean",
            BoxPlot.draw(
                subject, "posterior mean of " + name, Series.boxes(cells, means), exact.mean()));
    sheet.show(table);
    for (Series cell : cells) {
      Histogram histogram = cell.results().histograms().get(name);
      if (histogram != null && (exact.density() != null || !cell.cell().plan().givesEvidence())) {
        sheet
            .page()
            .figure(
                "histogram",
                Charts.histogram(
                    cell.cell().name() + ": one run, " + cell.label(),
                    name,
                    histogram,
                    exact.density()));
      }
    }
  }
}
