package org.lockstep.study.comparison;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.data.Document;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.fit.Fit;
import org.lockstep.phylo.rates.RateKind;
import org.lockstep.phylo.rates.RateMap;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.phylo.tree.Splits;
import org.lockstep.phylo.tree.TreeFiles;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.study.store.Cell;
import org.lockstep.study.store.RunDetails;
import org.lockstep.study.store.Summary;
import org.lockstep.support.Json;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.TextFiles;

/**
 * What a comparison's report needs of the tree and the models' files, stored as {@code
 * appraisal.json} so that the folder alone can redraw it.
 *
 * @param key that of the {@link BestModel} for which it was made
 * @param priors by {@link #priorKey}, or in release 0.2.0 by a bundled parameter's name alone: the
 *     2.5%, 50% and 97.5% quantiles
 * @param failures a sentence for each part that is missing because it failed
 */
record BestModelFindings(
    String key,
    Map<String, List<Double>> priors,
    @Nullable Painting painting,
    @Nullable Fit fit,
    List<String> failures) {

  /**
   * The best model's rates, for each branch of the tree's {@link BranchList}.
   *
   * @param shiftChances empty for a model without shifts
   */
  record Painting(
      Value tree, List<Double> speciation, List<Double> shiftChances, List<RateMap.State> states) {}

  static String priorKey(Cell cell, String parameter) {
    return cell.model() + ": " + parameter;
  }

  private static final String FILE = "appraisal.json";

  /**
   * Empty if none are stored for this model. Damaged ones are as good as none, and are made anew.
   */
  static Optional<BestModelFindings> load(Path folder, BestModel bestModel) {
    try {
      return Optional.of(read(Document.json(TextFiles.read(folder.resolve(FILE)))))
          .filter(stored -> stored.key().equals(bestModel.key()));
    } catch (Problem missingOrDamaged) {
      return Optional.empty();
    }
  }

  void save(Path folder) {
    TextFiles.write(folder.resolve(FILE), json());
  }

  private String json() {
    Map<String, Object> json = Json.object("key", key, "priors", priors, "failures", failures);
    if (painting != null) {
      json.put(
          "rates",
          Json.object(
              "newick",
              NewickWriter.write(painting.tree, NewickWriter::label),
              "speciation",
              brief(painting.speciation.stream()),
              "shiftChances",
              brief(painting.shiftChances.stream()),
              "states",
              painting.states.stream()
                  .map(
                      state ->
                          Json.object(
                              "name",
                              state.name(),
                              "chances",
                              brief(state.chances().stream()),
                              "rates",
                              Stream.of(RateKind.values())
                                  .map(state.rates()::get)
                                  .map(rate -> List.of(rate.mean(), rate.low(), rate.high()))
                                  .toList()))
                  .toList()));
    }
    if (fit != null) {
      json.put("fit", json(fit));
    }
    return Json.line(json);
  }

  private static List<Float> brief(Stream<Double> numbers) {
    return numbers.map(Double::floatValue).toList();
  }

  private static Map<String, Object> json(Fit fit) {
    Map<String, Object> json = fit.counts();
    json.put("age", fit.age());
    for (Fit.Statistic statistic : Fit.Statistic.values()) {
      Fit.Check check = fit.check(statistic);
      json.put(
          statistic.toString(),
          Json.object(
              "observed",
              check.observed(),
              "simulated",
              check.simulated().values().boxed().toList()));
    }
    json.put(
        "lineages",
        fit.lineages().stream()
            .map(at -> List.of(at.observed(), at.low(), at.median(), at.high()))
            .toList());
    return json;
  }

  private static BestModelFindings read(Document stored) {
    return new BestModelFindings(
        stored.get("key").text(),
        stored.get("priors").each(own -> RunDetails.numbers(own, 3)),
        stored.find("rates").map(BestModelFindings::painting).orElse(null),
        stored.find("fit").map(BestModelFindings::fit).orElse(null),
        Summary.texts(stored.get("failures")));
  }

  private static Painting painting(Document stored) {
    Value tree =
        new TreeFiles(
                new TreeOptions("", false, null, 0.0, true, List.of(), List.of()),
                warning -> {},
                rate -> {})
            .read(new Source("newick", stored.get("newick").text()));
    int branches = 2 * Splits.ages(tree).length;
    Document shifts = stored.get("shiftChances");
    return new Painting(
        tree,
        RunDetails.numbers(stored.get("speciation"), branches),
        RunDetails.numbers(shifts, shifts.items().isEmpty() ? 0 : branches),
        stored.find("states").map(Document::items).orElse(List.of()).stream()
            .map(state -> state(state, branches))
            .toList());
  }

  private static RateMap.State state(Document stored, int branches) {
    List<Document> rates = stored.get("rates").items();
    return new RateMap.State(
        stored.get("name").text(),
        RateMap.Rates.of(
            kind -> {
              List<Double> rate =
                  RunDetails.numbers(rates.get(List.of(RateKind.values()).indexOf(kind)), 3);
              return new RateMap.Interval(rate.get(0), rate.get(1), rate.get(2));
            }),
        RunDetails.numbers(stored.get("chances"), branches));
  }

  private static Fit fit(Document stored) {
    Map<Fit.Statistic, Fit.Check> checks = new EnumMap<>(Fit.Statistic.class);
    for (Fit.Statistic statistic : Fit.Statistic.values()) {
      Document own = stored.get(statistic.toString());
      checks.put(
          statistic,
          new Fit.Check(
              Summary.number(own.get("observed")),
              new Sample(RunDetails.numbers(own.get("simulated")))));
    }
    ToIntFunction<String> count = name -> (int) stored.get(name).whole(0, Integer.MAX_VALUE);
    return new Fit(
        Summary.number(stored.get("age")),
        count.applyAsInt("simulated"),
        count.applyAsInt("mostTips"),
        count.applyAsInt("tooLarge"),
        count.applyAsInt("unfinished"),
        count.applyAsInt("impossible"),
        stored.find("alike").isPresent() ? count.applyAsInt("alike") : -1,
        checks,
        stored.get("lineages").items().stream()
            .map(at -> RunDetails.numbers(at, 4))
            .map(at -> new Fit.Band(at.get(0), at.get(1), at.get(2), at.get(3)))
            .toList());
  }
}
