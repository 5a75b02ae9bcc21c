package org.lockstep.study.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.lockstep.inference.estimate.Categories;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Histogram;
import org.lockstep.inference.estimate.Marginal;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.value.Value;
import org.lockstep.support.Json;

/** How every report shows a posterior. */
public final class Marginals {
  private static final int MOST_STRINGS = 10;
  private static final int MOST_FIGURES = 24;

  private Marginals() {}

  /** A table with the usual columns, and then {@code more}. */
  public static Table table(String title, String... more) {
    return new Table(
        Stream.concat(Stream.of(title, "mean", "sd", "2.5%", "median", "97.5%"), Stream.of(more))
            .toArray(String[]::new));
  }

  public static void addRow(Table table, String name, Marginal marginal, String... more) {
    Sample points = marginal.points();
    Stream<String> figures =
        DoubleStream.of(
                marginal.mean(),
                marginal.sd(),
                points.quantile(0.025),
                points.quantile(0.5),
                points.quantile(0.975))
            .mapToObj(Table::figure);
    table.add(
        Stream.of(Stream.of(name), figures, Stream.of(more))
            .flatMap(cells -> cells)
            .toArray(String[]::new));
  }

  /** One table of the numbers, and one for each string. Those with no rows are left out. */
  static List<Table> tables(Estimate estimate) {
    Table numbers =
        estimate.chains().isPresent()
            ? table("posterior", "ESS", "tail ESS", "R-hat")
            : table("posterior");
    estimate
        .posterior()
        .numbers()
        .forEach(
            (name, marginal) ->
                addRow(
                    numbers,
                    name,
                    marginal,
                    estimate
                        .chains()
                        .map(chains -> chains.mixing(name))
                        .map(
                            mixing ->
                                new String[] {
                                  Table.fixed(mixing.effectiveSampleSize(), 0),
                                  Table.fixed(mixing.tailSize(), 0),
                                  Table.fixed(mixing.rHat(), 3)
                                })
                        .orElse(new String[0])));
    return Stream.concat(
            Stream.of(numbers),
            estimate.posterior().strings().entrySet().stream()
                .map(text -> table(text.getKey(), text.getValue())))
        .filter(table -> !table.rows().isEmpty())
        .toList();
  }

  private static Table table(String name, Categories categories) {
    Table table = new Table("posterior of " + name, "probability");
    categories.probabilities().entrySet().stream()
        .limit(MOST_STRINGS)
        .forEach(
            entry ->
                table.add(
                    new Value.Str(entry.getKey()).toString(), Table.figure(entry.getValue())));
    if (categories.probabilities().size() > MOST_STRINGS) {
      table.add("all others", Table.figure(categories.beyond(MOST_STRINGS)));
    }
    return table;
  }

  public static Map<String, Object> json(Estimate estimate) {
    Map<String, Object> json = new LinkedHashMap<>();
    estimate
        .posterior()
        .numbers()
        .forEach(
            (name, marginal) -> {
              Map<String, Object> fields =
                  Json.object("mean", marginal.mean(), "sd", marginal.sd());
              if (marginal.points().size() > 0) {
                Map<String, Object> quantiles = new LinkedHashMap<>();
                DoubleStream.of(0.025, 0.25, 0.5, 0.75, 0.975)
                    .forEach(p -> quantiles.put(Double.toString(p), marginal.points().quantile(p)));
                fields.put("quantiles", quantiles);
              }
              estimate
                  .chains()
                  .map(chains -> chains.mixing(name))
                  .ifPresent(
                      mixing ->
                          fields.putAll(
                              Json.object(
                                  "ess",
                                  mixing.effectiveSampleSize(),
                                  "tailEss",
                                  mixing.tailSize(),
                                  "rHat",
                                  mixing.rHat())));
              if (!Double.isNaN(marginal.worth())) {
                fields.put("worth", marginal.worth());
              }
              json.put(name, fields);
            });
    // A quantity that is sometimes a number and sometimes a string has both summaries.
    estimate
        .posterior()
        .strings()
        .forEach(
            (name, categories) -> {
              Map<Object, Object> fields =
                  new LinkedHashMap<>(
                      json.get(name) instanceof Map<?, ?> numeric ? numeric : Map.of());
              fields.put("probabilities", categories.probabilities());
              json.put(name, fields);
            });
    return json;
  }

  /** Each number's histogram, and its trace and ranks if it comes from chains. */
  static void draw(Page page, Estimate estimate) {
    Map<String, Marginal> numbers = estimate.posterior().numbers();
    numbers.entrySet().stream()
        .limit(MOST_FIGURES)
        .forEach(
            entry -> {
              String name = entry.getKey();
              Sample points = entry.getValue().points();
              estimate
                  .chains()
                  .ifPresent(
                      chains -> page.figure("trace", Charts.traces(name, chains.draws(name))));
              if (points.quantile(0) < points.quantile(1)) {
                estimate
                    .chains()
                    .ifPresent(
                        chains ->
                            page.figure("ranks", Charts.ranks(name, chains.rankShares(name))));
                page.figure(
                    "posterior",
                    Charts.histogram("Posterior of " + name, name, Histogram.of(points), null));
              } else {
                page.paragraph(
                    "Every draw of "
                        + name
                        + " is "
                        + Table.figure(points.quantile(0))
                        + ", so it has no density to draw.");
              }
            });
    if (numbers.size() > MOST_FIGURES) {
      page.paragraph("Only the first " + MOST_FIGURES + " quantities are drawn.");
    }
  }
}
