package org.lockstep.study.comparison;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.lockstep.inference.estimate.Marginal;
import org.lockstep.inference.estimate.Ranking;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.study.report.IntervalPlot;
import org.lockstep.study.report.Marginals;
import org.lockstep.study.report.NamedResults;
import org.lockstep.study.report.PriorPlot;
import org.lockstep.study.report.ReportWriter;
import org.lockstep.study.report.Table;
import org.lockstep.study.store.Cell;

/**
 * Says what each model of a comparison is, and sets its parameters' posteriors against their
 * priors.
 *
 * @param priors as the best model's findings have them
 */
record ModelsSection(
    RankingTable standings, Map<String, List<Double>> priors, ReportWriter writer) {
  void describe() {
    if (standings.models.stream().allMatch(model -> model.cell().provenance().priors().isEmpty())) {
      writer.page().heading("The models");
    } else {
      writer.heading("The models");
    }
    for (Ranking.Row<NamedResults> row : standings.rows()) {
      Cell cell = row.model().cell();
      String name = standings.name(row.model());
      List<String> lines = cell.provenance().priorLines();
      writer
          .page()
          .entry(
              name,
              (cell.notes().description().isEmpty()
                      ? "Its source says what it assumes."
                      : cell.notes().description())
                  + (lines.isEmpty() ? "" : " Priors: " + String.join("; ", lines) + "."));
      if (!lines.isEmpty()) {
        writer.print("Priors of " + name + ": " + String.join("; ", lines));
      }
    }
    if (standings.rows().stream().anyMatch(row -> row.model().cell().isBundled())) {
      writer
          .page()
          .paragraph(
              "An exponential prior is given by its rate, and a normal one by its mean and standard deviation. The column 'likelihood' says whether a model's likelihood was computed or simulated.");
    }
  }

  void parameters(String heading) {
    Map<ParameterMeaning, Map<Ranking.Row<NamedResults>, String>> shown = new LinkedHashMap<>();
    for (Ranking.Row<NamedResults> row : standings.rows()) {
      for (String name : row.estimate().posterior().numbers().keySet()) {
        shown
            .computeIfAbsent(
                ParameterMeaning.of(row.model().cell(), name), key -> new LinkedHashMap<>())
            .put(row, name);
      }
    }
    if (!shown.isEmpty()) {
      writer.heading(heading);
    }
    if (!priors.isEmpty()) {
      writer
          .page()
          .paragraph(
              "Where a posterior is about as wide as its prior, the tree says little about that parameter. A value at the root is only where a changing one starts, so it is shown apart from the constant ones.");
    }
    shown.forEach(this::parameter);
  }

  private List<Double> prior(Cell cell, String name) {
    return priors.getOrDefault(
        BestModelFindings.priorKey(cell, name),
        cell.isBundled() ? priors.getOrDefault(name, List.of()) : List.of());
  }

  /** A positive parameter whose prior spans powers of ten is best seen on a log scale. */
  private static boolean isSize(List<PriorPlot.Row> bars) {
    return bars.stream()
        .map(PriorPlot.Row::prior)
        .anyMatch(
            prior -> !prior.isEmpty() && prior.get(0) > 0 && prior.get(2) > 70 * prior.get(0));
  }

  private void parameter(ParameterMeaning meaning, Map<Ranking.Row<NamedResults>, String> names) {
    Table table = Marginals.table("posterior of " + meaning.heading());
    List<PriorPlot.Row> bars = new ArrayList<>();
    names.forEach(
        (row, name) -> {
          Marginal marginal =
              Objects.requireNonNull(row.estimate().posterior().numbers().get(name));
          Marginals.addRow(table, standings.label(row), marginal);
          Sample points = marginal.points();
          bars.add(
              new PriorPlot.Row(
                  new IntervalPlot.Row(
                      standings.label(row),
                      points.quantile(0.025),
                      points.quantile(0.5),
                      points.quantile(0.975),
                      !row.isNoisy()),
                  prior(row.model().cell(), name)));
        });
    writer
        .page()
        .figure(
            meaning.file(), PriorPlot.draw(meaning.title(), meaning.unit(), isSize(bars), bars));
    writer.show(table);
  }
}
