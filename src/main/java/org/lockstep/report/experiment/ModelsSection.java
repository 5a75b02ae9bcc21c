package org.lockstep.report.experiment;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.lockstep.estimate.Marginal;
import org.lockstep.estimate.Ranking;
import org.lockstep.estimate.Sample;
import org.lockstep.report.IntervalPlot;
import org.lockstep.report.Marginals;
import org.lockstep.report.PriorPlot;
import org.lockstep.report.Sheet;
import org.lockstep.report.Table;
import org.lockstep.store.Cell;

/**
 * Says what each model of a comparison is, and sets its parameters' posteriors against their
 * priors.
 *
 * @param priors as an appraisal has them
 */
record ModelsSection(Standings standings, Map<String, List<Double>> priors, Sheet sheet) {
  void describe() {
    if (standings.models.stream().allMatch(model -> model.cell().provenance().priors().isEmpty())) {
      sheet.page().heading("The models");
    } else {
      sheet.heading("The models");
    }
    for (Ranking.Row<Series> row : standings.rows()) {
      Cell cell = row.model().cell();
      String name = standings.name(row.model());
      List<String> lines = cell.provenance().priorLines();
      sheet
          .page()
          .entry(
              name,
              cell.bundled().map(Glossary::describe).orElse("Its source says what it assumes.")
                  + (lines.isEmpty() ? "" : " Priors: " + String.join("; ", lines) + "."));
      if (!lines.isEmpty()) {
        sheet.print("Priors of " + name + ": " + String.join("; ", lines));
      }
    }
    if (standings.rows().stream().anyMatch(row -> row.model().cell().bundled().isPresent())) {
      sheet
          .page()
          .paragraph(
              "An exponential prior is given by its rate, and a normal one by its mean and standard deviation. "
                  + (standings.models.stream()
                          .anyMatch(
                              model -> model.cell().bundled().orElse("").matches("lsbds|bamm"))
                      ? "A shift draws lambda from exponential(1), epsilon from uniform(0, 1) and, in bamm, z from normal(0, 0.05). "
                      : "")
                  + "A model is the same with or without the ending -analytic. The column 'likelihood' says whether that was computed or simulated.");
    }
  }

  void parameters(String heading) {
    Map<Glossary.Meaning, Map<Ranking.Row<Series>, String>> shown = new LinkedHashMap<>();
    for (Ranking.Row<Series> row : standings.rows()) {
      for (String name : row.estimate().posterior().numbers().keySet()) {
        shown
            .computeIfAbsent(
                Glossary.meaning(row.model().cell(), name), key -> new LinkedHashMap<>())
            .put(row, name);
      }
    }
    if (!shown.isEmpty()) {
      sheet.heading(heading);
    }
    if (!priors.isEmpty()) {
      sheet
          .page()
          .paragraph(
              "Where a posterior is about as wide as its prior, the tree says little about that parameter. A value at the root is only where a changing one starts, so it is shown apart from the constant ones.");
    }
    shown.forEach(this::parameter);
  }

  private void parameter(Glossary.Meaning meaning, Map<Ranking.Row<Series>, String> names) {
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
                  row.model().cell().bundled().map(model -> priors.get(name)).orElse(List.of())));
        });
    sheet
        .page()
        .figure(
            meaning.file(),
            PriorPlot.draw(meaning.title(), meaning.unit(), meaning.isSize(), bars));
    sheet.show(table);
  }
}
