package org.lockstep.study.comparison;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.phylo.fit.Fit;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.study.report.FitCharts;
import org.lockstep.study.report.Page;
import org.lockstep.study.report.PaintedTree;
import org.lockstep.study.report.ReportWriter;
import org.lockstep.study.report.StatesSection;
import org.lockstep.study.report.Table;
import org.lockstep.support.Json;
import org.lockstep.support.Words;

/**
 * The leading model's painted tree and its fit, or why they are not shown.
 *
 * @param name the model's, with the tree's number if that is one of a sample
 */
record BestModelSection(
    String name,
    BestModel bestModel,
    @Nullable BestModelFindings bestFindings,
    ReportWriter writer) {
  /** If this share of the simulations gave no tree, the verdict must not stand without it. */
  private static final double MANY_LOST = 0.1;

  /** For the top of the report. */
  void conclude() {
    Fit fit = bestFindings == null ? null : bestFindings.fit();
    if (fit == null) {
      return;
    }
    List<String> faults =
        Stream.of(Fit.Statistic.values())
            .flatMap(statistic -> fault(statistic, fit.verdict(statistic)).stream())
            .toList();
    List<Fit.Statistic> usual = fit.with(Fit.Verdict.USUAL);
    writer.lead(
        !faults.isEmpty()
            ? "The fit of %s is in doubt: the real tree %s than at least 97.5%% of the trees that it simulates."
                .formatted(name, String.join(" and ", faults))
            : usual.isEmpty()
                ? "The fit of " + name + " could not be judged."
                : "The check of %s finds no misfit: the real tree is like those that it simulates in %s."
                    .formatted(
                        name, Words.list(usual.stream().map(BestModelSection::words).toList())));
    List<String> close =
        Stream.of(Fit.Statistic.values())
            .filter(fit::isBorderline)
            .map(BestModelSection::words)
            .toList();
    if (!close.isEmpty()) {
      writer.lead(
          "The verdict on %s is borderline, and could go the other way with another seed."
              .formatted(Words.list(close)));
    }
    int lost = fit.simulated() - fit.complete();
    if (lost > MANY_LOST * fit.simulated()) {
      writer.say(
          "Of its %s simulations, %s ran beyond the limits on size or rates."
              .formatted(fit.simulated(), lost == fit.simulated() ? "all" : lost));
    }
  }

  private static Optional<String> fault(Fit.Statistic statistic, Fit.Verdict verdict) {
    boolean low = verdict == Fit.Verdict.LOW;
    return !low && verdict != Fit.Verdict.HIGH
        ? Optional.empty()
        : Optional.of(
            switch (statistic) {
              case TIPS -> low ? "has fewer tips" : "has more tips";
              case GAMMA -> low ? "has earlier splits" : "has later splits";
              case IMBALANCE -> low ? "is more balanced" : "is less balanced";
            });
  }

  private static String words(Fit.Statistic statistic) {
    return statistic == Fit.Statistic.TIPS ? "number of tips" : statistic.toString();
  }

  void write() {
    Optional<String> obstacle = bestModel.obstacle();
    if (obstacle.isPresent() || bestFindings == null) {
      writer.say(
          "The rates on the branches and the fit of %s are not shown, because %s."
              .formatted(
                  name,
                  obstacle.orElse(
                      "the folder does not hold them. The command that made it will add them")));
      return;
    }
    if (bestFindings.painting() != null) {
      paint(bestFindings.painting());
    }
    if (bestFindings.fit() != null) {
      show(bestFindings.fit());
    }
  }

  private void paint(BestModelFindings.Painting painting) {
    Page page = writer.page();
    page.heading("Where speciation is fast");
    page.paragraph(
        "A branch's colour is the posterior mean of its speciation rate under "
            + name
            + ". This is a quick estimate; 'lockstep rates' gives a finer one, with intervals, extinction rates and tables.");
    page.figure(
        "speciation-tree",
        PaintedTree.of(
            BranchList.of(painting.tree()),
            painting.speciation().stream().mapToDouble(rate -> rate).toArray(),
            painting.shiftChances(),
            "Speciation rate under " + name));
    StatesSection.write(writer, BranchList.of(painting.tree()), painting.states(), name);
  }

  private void show(Fit fit) {
    writer.heading("The fit of " + name);
    writer
        .page()
        .paragraph(
            "The best of the models compared can still be a poor one. So the real tree is set against trees of its age and sampling that the model simulates from its posterior. A low gamma means early splits. Imbalance is above 0 where sister clades differ more in size than equal rates would make them. The tree was also used to fit the model, so these checks are lenient.");
    writer.say(counts(fit));
    Table table =
        new Table("statistic", "real tree", "2.5%", "median", "97.5%", "share below", "verdict");
    for (Fit.Statistic statistic : Fit.Statistic.values()) {
      Fit.Check check = fit.check(statistic);
      DoubleFunction<String> text =
          x ->
              Double.isInfinite(x)
                  ? "over " + fit.mostTips()
                  : Table.fixed(x, statistic == Fit.Statistic.TIPS ? 0 : 2);
      table.add(
          words(statistic),
          text.apply(check.observed()),
          text.apply(check.simulated().quantile(Fit.TAIL)),
          text.apply(check.simulated().quantile(0.5)),
          text.apply(check.simulated().quantile(1 - Fit.TAIL)),
          Table.fixed(check.below(), 3),
          fit.verdict(statistic).toString());
    }
    writer.show(table);
    if (fit.complete() > 0) {
      writer
          .page()
          .figure(
              "fit-lineages", FitCharts.lineages(fit, "Lineages through time, against " + name));
    }
    histogram(fit, Fit.Statistic.GAMMA, "Gamma", "gamma statistic (no unit)");
    histogram(
        fit,
        Fit.Statistic.IMBALANCE,
        "Imbalance",
        "Colless's index less its mean under equal rates, per tip");
  }

  private void histogram(Fit fit, Fit.Statistic statistic, String title, String axis) {
    Fit.Check check = fit.check(statistic);
    if (!Double.isNaN(check.below())) {
      writer
          .page()
          .figure(
              "fit-" + statistic, FitCharts.histogram(check, title + ", against " + name, axis));
    }
  }

  private static String counts(Fit fit) {
    StringJoiner text = new StringJoiner(" ");
    text.add(fit.simulated() + " trees were simulated.");
    if (fit.tooLarge() > 0) {
      text.add(
          "%s exceeded the limit of %s tips. Any such tree counts as larger than the real tree, and is left out of the lineages through time."
              .formatted(fit.tooLarge(), fit.mostTips()));
    }
    if (fit.unfinished() > 0) {
      text.add(
          fit.unfinished()
              + " took too many events to finish. The figures leave such trees out, and a verdict is given only if it holds wherever they would have fallen.");
    }
    if (fit.impossible() > 0) {
      text.add(
          fit.impossible() + " had rates that the model rules out, and such trees do not count.");
    }
    if (fit.alike() >= 0) {
      return text.add(
              "Gamma and imbalance vary with size, so they are set against %s whose number of tips is within a factor of %s of the real one's."
                  .formatted(Words.count(fit.alike(), "simulated tree"), Fit.ALIKE))
          .toString();
    }
    int cherries = fit.complete() - fit.check(Fit.Statistic.GAMMA).simulated().size();
    if (cherries > 0) {
      text.add(cherries + " had only two tips, and so no gamma or imbalance.");
    }
    return text.toString();
  }

  /** The field {@code fit}, if there is one. */
  Map<String, Object> json() {
    Fit fit = bestFindings == null ? null : bestFindings.fit();
    if (fit == null) {
      return Map.of();
    }
    Map<String, Object> json = Json.object("model", bestModel.cell().name());
    json.putAll(fit.counts());
    for (Fit.Statistic statistic : Fit.Statistic.values()) {
      Fit.Check check = fit.check(statistic);
      json.put(
          statistic.toString(),
          Json.object(
              "observed", check.observed(),
              "low", check.simulated().quantile(Fit.TAIL),
              "median", check.simulated().quantile(0.5),
              "high", check.simulated().quantile(1 - Fit.TAIL),
              "shareBelow", check.below(),
              "verdict", fit.verdict(statistic),
              "borderline", fit.isBorderline(statistic)));
    }
    return Map.of("fit", json);
  }
}
