package org.lockstep.study.comparison;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.lockstep.inference.estimate.Ranking;
import org.lockstep.study.report.BoxPlot;
import org.lockstep.study.report.IntervalPlot;
import org.lockstep.study.report.NamedResults;
import org.lockstep.study.report.ReportWriter;
import org.lockstep.study.report.Table;

/** Puts the ranking of some models into plain words, tables and figures. */
record ComparisonSection(RankingTable standings, ReportWriter writer) {
  void rank() {
    writer.show(table());
  }

  void draw() {
    List<Ranking.Row<NamedResults>> rows = standings.rows();
    writer
        .page()
        .paragraph(
            "A model's evidence, or marginal likelihood, is its likelihood averaged over its priors. A Bayes factor is the ratio of two evidences. A model whose log Bayes factor is within 1 of the best is about as good, and one that is 3 or more behind is much worse.");
    writer
        .page()
        .figure(
            "comparison",
            IntervalPlot.draw(
                "Pooled log evidence",
                "log evidence (natural log), with two standard errors on each side",
                rows.stream()
                    .map(
                        row ->
                            interval(
                                row,
                                row.estimate().evidence().log(),
                                row.estimate().evidence().standardError()))
                    .toList()));
    writer
        .page()
        .figure(
            "bayes-factors",
            IntervalPlot.draw(
                "Log Bayes factors against " + name(rows.get(0)),
                "log Bayes factor (natural log), with two standard errors on each side",
                rows.stream()
                    .map(row -> interval(row, row.logBayesFactor(), row.error()))
                    .toList()));
    writer
        .page()
        .figure(
            "evidence",
            BoxPlot.draw(
                "Log evidence of single runs",
                "log evidence (natural log)",
                rows.stream()
                    .map(
                        row ->
                            new BoxPlot.Row(
                                name(row) + row.model().failures(), 0, row.estimate().runs()))
                    .toList(),
                Double.NaN));
  }

  private Table table() {
    Table table =
        new Table(
            "model",
            "likelihood",
            "particles",
            "runs",
            "log evidence",
            "se",
            "probability",
            "log Bayes factor",
            "se",
            "verdict",
            "seconds");
    for (Ranking.Row<NamedResults> row : standings.rows()) {
      Map<String, Object> figures = standings.figures(row);
      table.add(
          name(row),
          row.model().cell().likelihood(),
          String.valueOf(figures.get("particles")),
          String.valueOf(figures.get("runs")),
          Table.fixed(row.estimate().evidence().log(), 3),
          Table.fixed(row.estimate().evidence().standardError(), 3),
          Table.fixed(row.probability(), 3),
          Table.fixed(row.logBayesFactor(), 2),
          Table.fixed(row.error(), 2),
          row.verdict().toString(),
          Table.fixed(row.estimate().medianSeconds(), 2));
    }
    return table;
  }

  private String name(Ranking.Row<NamedResults> row) {
    return standings.name(row.model());
  }

  private IntervalPlot.Row interval(Ranking.Row<NamedResults> row, double estimate, double error) {
    return new IntervalPlot.Row(
        standings.label(row), estimate - 2 * error, estimate, estimate + 2 * error, !row.isNoisy());
  }

  void conclude() {
    Ranking.Row<NamedResults> best = standings.rows().get(0);
    if (best.verdict() != Ranking.Verdict.NO_ESTIMATE) {
      writer.lead(
          best.isNoisy()
              ? "The highest estimated evidence is that of "
                  + name(best)
                  + ", but that estimate is noisy."
              : "The best model is " + name(best) + ".");
      Optional.of(best.model().cell().notes().description())
          .filter(text -> !text.isEmpty())
          .ifPresent(writer.page()::paragraph);
      best.model().cell().notes().tag("Caution").ifPresent(writer::say);
    }
    list(
        row -> row.verdict() == Ranking.Verdict.WITHIN_ERROR,
        "Within two standard errors of it, so that the two cannot be told apart: ");
    list(
        row -> row.verdict() == Ranking.Verdict.AS_GOOD,
        "About as good, with a log Bayes factor within 1 of it: ");
    List<List<NamedResults>> pairs = standings.ranking.unsettledPairs();
    if (!pairs.isEmpty()) {
      writer.say(
          pairs.stream()
              .map(pair -> standings.name(pair.get(0)) + " and " + standings.name(pair.get(1)))
              .collect(
                  Collectors.joining(
                      "; ",
                      "These cannot be told apart from each other, within two standard errors: ",
                      ".")));
    }
    list(
        row -> row.isNoisy() && row.verdict() != Ranking.Verdict.NO_ESTIMATE,
        "Estimates too noisy to trust, and more likely too low than too high: ");
    list(
        row -> row.hasTooFewRuns() && row.verdict() != Ranking.Verdict.NO_ESTIMATE,
        "So few runs count as noisy even if they agree. Raise --replicates for: ");
    list(
        row -> row.verdict() == Ranking.Verdict.NO_ESTIMATE,
        "Left out of the probabilities, for lack of an estimate: ");
  }

  private void list(Predicate<Ranking.Row<NamedResults>> which, String sentence) {
    List<String> names = standings.rows().stream().filter(which).map(this::name).toList();
    if (!names.isEmpty()) {
      writer.say(sentence + String.join(", ", names) + ".");
    }
  }
}
