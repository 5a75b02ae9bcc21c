package org.lockstep.study.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.lockstep.inference.estimate.Histogram;
import org.lockstep.inference.estimate.Marginal;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.study.report.BoxPlot;
import org.lockstep.study.report.Charts;
import org.lockstep.study.report.NamedResults;
import org.lockstep.study.report.ReportWriter;
import org.lockstep.study.report.Table;
import org.lockstep.study.store.KnownPosterior;

/**
 * Sets runs' posteriors beside the exact one. Chains have no evidence, so all their quantities are
 * shown.
 */
record PosteriorSection(ReportWriter writer, String subject, List<NamedResults> cells) {
  void write(Map<String, KnownPosterior> known) {
    Stream<String> inferred =
        cells.stream()
            .map(NamedResults::estimate)
            .filter(estimate -> estimate.chains().isPresent())
            .flatMap(estimate -> estimate.posterior().numbers().keySet().stream());
    Stream.concat(known.keySet().stream(), inferred)
        .distinct()
        .forEach(name -> quantity(name, known.getOrDefault(name, KnownPosterior.UNKNOWN)));
  }

  private void quantity(String name, KnownPosterior exact) {
    Function<NamedResults, Sample> means = cell -> cell.estimate().runMeans(name);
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
    for (NamedResults cell : cells) {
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
    writer
        .page()
        .figure(
            "posterior-mean",
            BoxPlot.draw(
                subject,
                "posterior mean of " + name,
                NamedResults.boxes(cells, means),
                exact.mean()));
    writer.show(table);
    for (NamedResults cell : cells) {
      Histogram histogram = cell.results().histograms().get(name);
      if (histogram != null && (exact.density() != null || !cell.cell().plan().givesEvidence())) {
        writer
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
