package org.lockstep.study.comparison;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lockstep.inference.estimate.Ranking;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.estimate.SampleRanking;
import org.lockstep.study.report.BoxPlot;
import org.lockstep.study.report.NamedResults;
import org.lockstep.study.report.ReportWriter;
import org.lockstep.study.report.Table;
import org.lockstep.study.store.TreeSample;
import org.lockstep.support.Json;
import org.lockstep.support.Words;

/** Shows how a ranking varies over a sample of trees. */
final class SampleSection {
  private final TreeSample sample;
  private final List<RankingTable> trees;
  private final List<SampleRanking.Standing<NamedResults>> models;

  SampleSection(TreeSample sample, List<RankingTable> trees) {
    this.sample = sample;
    this.trees = trees;
    models =
        new SampleRanking<>(
                trees.stream().map(tree -> tree.models).toList(), NamedResults::estimate)
            .standings();
  }

  private String name(SampleRanking.Standing<NamedResults> model) {
    return trees.get(0).name(model.rows().get(0).model());
  }

  void conclude(ReportWriter writer) {
    List<SampleRanking.Standing<NamedResults>> winners =
        models.stream()
            .filter(model -> model.timesFirst() > 0)
            .sorted(Comparator.comparingInt(model -> -model.timesFirst()))
            .toList();
    String all = Words.count(trees.size(), "tree");
    if (winners.size() == 1 && winners.get(0).timesFirst() == trees.size()) {
      writer.lead(
          "%s has the highest evidence on %s."
              .formatted(name(winners.get(0)), trees.size() == 1 ? "the one tree" : "all " + all));
    } else if (!winners.isEmpty()) {
      writer.lead(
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
      writer.lead(
          "On %s another model is about as good, or within the error."
              .formatted(Words.count(close, "tree")));
    }
    List<String> doubtful =
        models.stream()
            .filter(model -> model.timesDoubtful() > 0)
            .map(model -> name(model) + " on " + Words.count(model.timesDoubtful(), "tree"))
            .toList();
    if (!doubtful.isEmpty()) {
      writer.lead("Some estimates are noisy or missing: " + Words.list(doubtful) + ".");
    }
  }

  private static boolean isClose(RankingTable tree) {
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

  void rank(ReportWriter writer) {
    Table table =
        new Table(
            "model",
            "first on",
            "ranks",
            "mean probability",
            "median log Bayes factor",
            "lowest",
            "highest");
    for (SampleRanking.Standing<NamedResults> model : models) {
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
    writer.show(table);
    writer.say(
        "The table covers " + origin() + ". Bayes factors are against each tree's best model.");
    writer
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

  void listTrees(ReportWriter writer) {
    writer.heading("Tree by tree");
    Table table =
        new Table("tree", "first", "probability", "second", "log Bayes factor", "se", "verdict");
    for (int i = 0; i < trees.size(); i++) {
      RankingTable tree = trees.get(i);
      Ranking.Row<NamedResults> first = tree.rows().get(0);
      List<String> cells =
          new ArrayList<>(
              List.of(
                  String.valueOf(sample.numbers().get(i)),
                  first.verdict() == Ranking.Verdict.NO_ESTIMATE ? "-" : tree.label(first),
                  Table.fixed(first.probability(), 3)));
      if (tree.rows().size() > 1) {
        Ranking.Row<NamedResults> second = tree.rows().get(1);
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
    writer.show(table);
  }

  /** Each model's figures over all trees, under their names in JSON and CSV. */
  List<Map<String, Object>> rows() {
    return models.stream()
        .map(
            model ->
                Json.object(
                    "model",
                    trees.get(0).key(model.rows().get(0).model()),
                    "likelihood",
                    model.rows().get(0).model().cell().likelihood(),
                    "timesFirst",
                    model.timesFirst(),
                    "bestRank",
                    Collections.min(model.ranks()),
                    "worstRank",
                    Collections.max(model.ranks()),
                    "meanProbability",
                    model.probabilities().mean(),
                    "medianLogBayesFactor",
                    model.logBayesFactors().quantile(0.5),
                    "lowestLogBayesFactor",
                    model.logBayesFactors().quantile(0),
                    "highestLogBayesFactor",
                    model.logBayesFactors().quantile(1),
                    "timesDoubtful",
                    model.timesDoubtful()))
        .toList();
  }

  Map<String, Object> json() {
    Map<String, Object> json = sample.json();
    json.put("models", rows());
    return json;
  }
}
