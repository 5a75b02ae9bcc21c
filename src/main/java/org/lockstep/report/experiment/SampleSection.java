package org.lockstep.report.experiment;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lockstep.data.Json;
import org.lockstep.estimate.Consensus;
import org.lockstep.estimate.Ranking;
import org.lockstep.estimate.Sample;
import org.lockstep.report.BoxPlot;
import org.lockstep.report.Sheet;
import org.lockstep.report.Table;
import org.lockstep.source.Words;
import org.lockstep.store.TreeSample;

/** Shows how a ranking varies over a sample of trees. */
final class SampleSection {
  private final TreeSample sample;
  private final List<Standings> trees;
  private final List<Consensus.Standing<Series>> models;

  SampleSection(TreeSample sample, List<Standings> trees) {
    this.sample = sample;
    this.trees = trees;
    models =
        new Consensus<>(trees.stream().map(tree -> tree.models).toList(), Series::estimate)
            .standings();
  }

  private String name(Consensus.Standing<Series> model) {
    return trees.get(0).name(model.rows().get(0).model());
  }

  void conclude(Sheet sheet) {
    List<Consensus.Standing<Series>> winners =
        models.stream()
            .filter(model -> model.timesFirst() > 0)
            .sorted(Comparator.comparingInt(model -> -model.timesFirst()))
            .toList();
    String all = Words.count(trees.size(), "tree");
    if (winners.size() == 1 && winners.get(0).timesFirst() == trees.size()) {
      sheet.lead(
          "%s has the highest evidence on %s."
              .formatted(name(winners.get(0)), trees.size() == 1 ? "the one tree" : "all " + all));
    } else if (!winners.isEmpty()) {
      sheet.lead(
          "Of %s, the highest evidence is that of %s."
              .formatted(
                  all,
                  Words.list(
                      winners.stream()
                          .map(model -> name(model) + " on " + model.timesFirst())
                          .toList())));
    }
    long close = trees.stream().filter(SampleSection::isClose).count();
    if (close > 0) {
      sheet.lead(
          "On %s another model is about as good, or within the error."
              .formatted(Words.count(close, "tree")));
    }
    List<String> doubtful =
        models.stream()
            .filter(model -> model.timesDoubtful() > 0)
            .map(model -> name(model) + " on " + Words.count(model.timesDoubtful(), "tree"))
            .toList();
    if (!doubtful.isEmpty()) {
      sheet.lead("Some estimates are noisy or missing: " + Words.list(doubtful) + ".");
    }
  }

  private static boolean isClose(Standings tree) {
    return tree.rows().stream()
        .map(Ranking.Row::verdict)
        .anyMatch(own -> own == Ranking.Verdict.WITHIN_ERROR || own == Ranking.Verdict.AS_GOOD);
  }

  String origin() {
    return "%s the file's %s, after a burn-in of %s"
        .formatted(
            Words.count(trees.size(), "tree of", "trees evenly spaced over"),
            sample.inFile(),
            sample.dropped());
  }

  void rank(Sheet sheet) {
    Table table =
        new Table(
            "model",
            "first on",
            "ranks",
            "mean probability",
            "median log Bayes factor",
            "lowest",
            "highest");
    for (Consensus.Standing<Series> model : models) {
      Sample factors = model.logBayesFactors();
      table.add(
          name(model),
          String.valueOf(model.timesFirst()),
          Stream.of(Collections.min(model.ranks()), Collections.max(model.ranks()))
              .distinct()
              .map(String::valueOf)
              .collect(Collectors.joining(" to ")),
          Table.fixed(model.probabilities().mean(), 3),
          Table.fixed(factors.quantile(0.5), 2),
          Table.fixed(factors.quantile(0), 2),
          Table.fixed(factors.quantile(1), 2));
    }
    sheet.show(table);
    sheet.say(
        "The table covers " + origin() + ". Bayes factors are against each tree's best model.");
    sheet
        .page()
        .figure(
            "bayes-factors-over-trees",
            BoxPlot.draw(
                "Log Bayes factors over " + Words.count(trees.size(), "tree"),
                "log Bayes factor against each tree's best model (natural log)",
                models.stream()
                    .map(model -> new BoxPlot.Row(name(model), 0, model.logBayesFactors()))
                    .toList(),
                Double.NaN));
  }

  void listTrees(Sheet sheet) {
    sheet.heading("Tree by tree");
    Table table =
        new Table("tree", "first", "probability", "second", "log Bayes factor", "se", "verdict");
    for (int i = 0; i < trees.size(); i++) {
      Standings tree = trees.get(i);
      Ranking.Row<Series> first = tree.rows().get(0);
      List<String> cells =
          new ArrayList<>(
              List.of(
                  String.valueOf(sample.numbers().get(i)),
                  first.verdict() == Ranking.Verdict.NO_ESTIMATE ? "-" : tree.label(first),
                  Table.fixed(first.probability(), 3)));
      if (tree.rows().size() > 1) {
        Ranking.Row<Series> second = tree.rows().get(1);
        cells.addAll(
            List.of(
                tree.label(second),
                Table.fixed(second.logBayesFactor(), 2),
                Table.fixed(second.error(), 2),
                second.verdict().toString()));
      } else {
        cells.addAll(Collections.nCopies(4, "-"));
      }
      table.rows().add(cells);
    }
    sheet.show(table);
  }

  /** Each model's figures over all trees, under their names in JSON and CSV. */
  List<Map<String, Object>> rows() {
    return models.stream()
        .map(
            model ->
                Json.object(
                    "model", name(model),
                    "likelihood", model.rows().get(0).model().cell().likelihood(),
                    "timesFirst", model.timesFirst(),
                    "bestRank", Collections.min(model.ranks()),
                    "worstRank", Collections.max(model.ranks()),
                    "meanProbability", model.probabilities().mean(),
                    "medianLogBayesFactor", model.logBayesFactors().quantile(0.5),
                    "lowestLogBayesFactor", model.logBayesFactors().quantile(0),
                    "highestLogBayesFactor", model.logBayesFactors().quantile(1),
                    "timesDoubtful", model.timesDoubtful()))
        .toList();
  }

  Map<String, Object> json() {
    Map<String, Object> json = sample.json();
    json.put("models", rows());
    return json;
  }
}
