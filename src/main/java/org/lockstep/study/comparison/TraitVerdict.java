package org.lockstep.study.comparison;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.estimate.Ranking;
import org.lockstep.study.report.NamedResults;
import org.lockstep.study.report.ReportWriter;
import org.lockstep.study.report.Table;
import org.lockstep.support.Json;
import org.lockstep.support.Words;

/**
 * Sets the models in which a trait matters against those in which it does not. Each side's evidence
 * is the mean of its models'. A model's side is in its tag {@code Trait:}.
 */
record TraitVerdict(
    RankingTable standings,
    List<Ranking.Row<NamedResults>> matters,
    List<Ranking.Row<NamedResults>> others) {
  /** Traits that do nothing often reach a lower log Bayes factor. */
  private static final double CONVINCING = 3;

  /** Empty unless both sides have a model. */
  static Optional<TraitVerdict> of(RankingTable standings) {
    TraitVerdict verdict =
        new TraitVerdict(
            standings,
            standings.rows().stream().filter(row -> tag(row).startsWith("matters")).toList(),
            standings.rows().stream().filter(row -> tag(row).startsWith("no effect")).toList());
    return Optional.of(verdict).filter(own -> !own.matters.isEmpty() && !own.others.isEmpty());
  }

  private static String tag(Ranking.Row<NamedResults> row) {
    return row.model().cell().notes().tag("Trait").orElse("");
  }

  private static Evidence mean(List<Ranking.Row<NamedResults>> side) {
    List<Evidence> each = side.stream().map(row -> row.estimate().evidence()).toList();
    double total = Evidence.logSum(each.stream().mapToDouble(Evidence::log).toArray());
    return new Evidence(
        total - Math.log(each.size()),
        Math.sqrt(
            each.stream()
                .mapToDouble(own -> Math.pow(Math.exp(own.log() - total) * own.standardError(), 2))
                .sum()));
  }

  double logBayesFactor() {
    return mean(matters).log() - mean(others).log();
  }

  private double error() {
    return Math.hypot(mean(matters).standardError(), mean(others).standardError());
  }

  private boolean isReliable() {
    return Double.isFinite(logBayesFactor())
        && Stream.concat(matters.stream(), others.stream()).noneMatch(Ranking.Row::isNoisy);
  }

  private List<String> names(List<Ranking.Row<NamedResults>> side) {
    return side.stream().map(row -> standings.name(row.model())).toList();
  }

  private String sentence(String where) {
    double factor = logBayesFactor();
    String finding =
        !isReliable()
            ? "Whether the trait matters cannot be said, because an estimate is noisy or missing"
            : factor >= CONVINCING
                ? "There is good evidence that the trait matters"
                : factor > -CONVINCING
                    ? "There is no good evidence that the trait matters"
                    : "There is good evidence that the trait does not matter";
    return "%s%s: the log Bayes factor is %s (standard error %s), for %s against %s."
        .formatted(
            finding,
            where,
            Table.fixed(factor, 2),
            Table.fixed(error(), 2),
            Words.list(names(matters)),
            Words.list(names(others)));
  }

  void conclude(ReportWriter writer, String where) {
    writer.lead(sentence(where));
    if (others.stream().noneMatch(row -> tag(row).contains("hidden"))) {
      writer.lead(
          "No model on the second side has hidden classes of rates. Without one, a trait that does nothing is often favoured (Rabosky and Goldberg 2015).");
    }
    List<String> neither =
        names(
            standings.rows().stream()
                .filter(row -> !matters.contains(row) && !others.contains(row))
                .toList());
    if (!neither.isEmpty()) {
      writer.say(
          "On neither side, for lack of a comment 'Trait: matters' or 'Trait: no effect': "
              + String.join(", ", neither)
              + ".");
    }
  }

  Map<String, Object> json() {
    return Json.object(
        "verdict",
        sentence(""),
        "logBayesFactor",
        logBayesFactor(),
        "standardError",
        error(),
        "reliable",
        isReliable(),
        "matters",
        names(matters),
        "noEffect",
        names(others));
  }
}
