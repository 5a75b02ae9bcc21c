package org.lockstep.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.lockstep.inference.Posterior;
import org.lockstep.inference.Sample;
import org.lockstep.report.BoxPlot;
import org.lockstep.report.IntervalPlot;
import org.lockstep.report.Marginals;
import org.lockstep.report.Sheet;
import org.lockstep.report.Table;

/** Puts a comparison into tables, figures and plain words. */
record ComparisonSection(Comparison comparison, Sheet sheet) {
  void write() {
    List<Comparison.Row> rows = comparison.rows;
    sheet.heading(comparison.inputs.isEmpty() ? "The models" : comparison.inputs);
    conclude();
    Table table =
        new Table(
            "model",
            "method",
            "particles",
            "runs",
            "pooled log evidence",
            "se",
            "log Bayes factor",
            "se",
            "verdict",
            "seconds");
    for (Comparison.Row row : rows) {
      Findings cell = row.cell();
      table.add(
          row.name(),
          cell.cell().methodName(),
          Integer.toString(cell.cell().particles()),
          Integer.toString(cell.finished().size()),
          Table.fixed(cell.pooled().log(), 3),
          Table.fixed(cell.pooled().standardError(), 3),
          Table.fixed(row.logBayesFactor(), 2),
          Table.fixed(row.error(), 2),
          comparison.verdict(row).words,
          Table.fixed(cell.medianSeconds(), 2));
    }
    sheet.show(table);
    sheet
        .page()
        .figure(
            "comparison",
            IntervalPlot.draw(
                "Pooled log evidence",
                "log evidence, with two standard errors on each side",
                rows.stream()
                    .map(
                        row ->
                            interval(
                                row,
                                row.cell().pooled().log(),
                                row.cell().pooled().standardError()))
                    .toList()));
    sheet
        .page()
        .figure(
            "bayes-factors",
            IntervalPlot.draw(
                "Log Bayes factors against " + comparison.best().name(),
                "log Bayes factor, with two standard errors on each side",
                rows.stream()
                    .map(row -> interval(row, row.logBayesFactor(), row.error()))
                    .toList()));
    sheet
        .page()
        .figure(
            "evidence",
            BoxPlot.draw(
                "Log evidence of single runs",
                "log evidence",
                rows.stream()
                    .map(row -> new BoxPlot.Row(row.name(), 0, row.cell().logEvidences()))
                    .toList(),
                Double.NaN));
    rows.stream()
        .flatMap(row -> row.posterior().keySet().stream())
        .distinct()
        .forEach(this::parameter);
  }

  private static IntervalPlot.Row interval(Comparison.Row row, double estimate, double error) {
    return new IntervalPlot.Row(
        label(row), estimate - 2 * error, estimate, estimate + 2 * error, !row.isNoisy());
  }

  private static String label(Comparison.Row row) {
    return row.name() + (row.isNoisy() ? " (noisy)" : "");
  }

  private void conclude() {
    Comparison.Row best = comparison.best();
    if (comparison.verdict(best) != Comparison.Verdict.NO_ESTIMATE) {
      sheet.say("The highest estimated evidence is that of " + best.name() + ".");
    }
    name(
        row -> comparison.verdict(row) == Comparison.Verdict.WITHIN_ERROR,
        "These cannot be told apart from it, because the gap is within two standard errors: ");
    name(
        row -> comparison.verdict(row) == Comparison.Verdict.AS_GOOD,
        "The data cannot tell these apart from it, because the log Bayes factor is within 1: ");
    if (!comparison.unsettledPairs().isEmpty()) {
      sheet.say(
          "These cannot be told apart from each other, within two standard errors: "
              + String.join("; ", comparison.unsettledPairs())
              + ".");
    }
    name(
        Comparison.Row::isNoisy,
        "These estimates are too noisy to trust, because runs failed or fewer than five carry the weight; raise --particles or --replicates: ");
    comparison.rows.forEach(
        row ->
            row.cell()
                .firstFailure()
                .ifPresent(
                    message -> sheet.say("First failure in " + row.name() + ": " + message)));
  }

  private void name(Predicate<Comparison.Row> which, String sentence) {
    List<String> names = comparison.rows.stream().filter(which).map(Comparison.Row::name).toList();
    if (!names.isEmpty()) {
      sheet.say(sentence + String.join(", ", names) + ".");
    }
  }

  private void parameter(String name) {
    Table table = Marginals.table("posterior of " + name);
    List<IntervalPlot.Row> intervals = new ArrayList<>();
    for (Comparison.Row row : comparison.rows) {
      Posterior.Marginal marginal = row.posterior().get(name);
      if (marginal != null) {
        Marginals.addRow(table, label(row), marginal);
        Sample points = marginal.points();
        intervals.add(
            new IntervalPlot.Row(
                label(row),
                points.quantile(0.025),
                points.quantile(0.5),
                points.quantile(0.975),
                !row.isNoisy()));
      }
    }
    sheet.show(table);
    sheet
        .page()
        .figure(
            "posterior",
            IntervalPlot.draw(
                "Posterior of " + name, name + ": median and 95% credible interval", intervals));
  }
}
