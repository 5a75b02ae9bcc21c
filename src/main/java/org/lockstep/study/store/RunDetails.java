package org.lockstep.study.store;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Categories;
import org.lockstep.inference.estimate.ChainTrace;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.Histogram;
import org.lockstep.inference.estimate.Marginal;
import org.lockstep.inference.estimate.Posterior;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.data.Document;
import org.lockstep.support.Json;
import org.lockstep.support.Version;

/**
 * What is stored of a run beyond its row, as a line of {@code posteriors.jsonl}. Keys that the
 * first release did not write are optional.
 *
 * @param posterior the numbers of a plain SMC run have points only if the experiment compares
 *     models
 * @param histograms only for a cell's first replicate
 * @param version of the release that made the run
 * @param checks null if the line is from the first release
 */
public record RunDetails(
    Posterior posterior,
    Map<String, Histogram> histograms,
    Replicate.@Nullable Bottleneck bottleneck,
    @Nullable ChainTrace trace,
    @Nullable Checks checks,
    String version) {
  static final RunDetails NONE = new RunDetails(Posterior.NONE, Map.of(), null, null, null, "");
  private static final int POINTS = 100;

  /** A search for a precision is usually a cell's only run. */
  private static final int PRECISE_POINTS = 1000;

  private static final int TRACE_POINTS = 2000;

  static String line(ResultRow row, Replicate run, boolean compares) {
    boolean precise = run.checks().precision() != null;
    int points =
        compares && precise
            ? PRECISE_POINTS
            : compares || precise || run.trace() != null ? POINTS : 0;
    Map<String, Object> line =
        Json.object(
            "cell",
            row.cell(),
            "replicate",
            row.replicate(),
            "version",
            Version.current(),
            "posterior",
            each(
                run.posterior().numbers(),
                marginal -> json(marginal, points, row.replicate() == 1)),
            "checks",
            json(run.checks()));
    if (!run.posterior().strings().isEmpty()) {
      line.put(
          "strings",
          each(
              run.posterior().strings(),
              text ->
                  Json.object(
                      "probabilities",
                      text.probabilities(),
                      "share",
                      text.share(),
                      "worth",
                      text.worth())));
    }
    if (!run.posterior().omitted().isEmpty()) {
      line.put("omitted", run.posterior().omitted());
    }
    Replicate.Bottleneck narrowest = run.bottleneck();
    if (narrowest != null) {
      line.put(
          "bottleneck",
          Json.object(
              "place",
              narrowest.place(),
              "ess",
              narrowest.effectiveSampleSize(),
              "particles",
              narrowest.particles()));
    }
    if (run.trace() != null) {
      line.put("trace", json(run.trace()));
    }
    return Json.line(line);
  }

  static RunDetails read(Document line) {
    Map<String, Histogram> histograms = new HashMap<>();
    line.get("posterior")
        .entries()
        .forEach(
            entry ->
                entry
                    .find("histogram")
                    .ifPresent(bins -> histograms.put(entry.name(), histogram(bins))));
    return new RunDetails(
        new Posterior(
            line.get("posterior").each(RunDetails::marginal),
            line.find("strings")
                .map(
                    all ->
                        all.each(
                            text ->
                                new Categories(
                                    text.get("probabilities").each(Document::number),
                                    number(text, "share"),
                                    number(text, "worth"))))
                .orElse(Map.of()),
            line.find("omitted").map(Summary::texts).orElse(List.of())),
        histograms,
        line.find("bottleneck")
            .map(
                at ->
                    new Replicate.Bottleneck(
                        at.get("place").text(), number(at, "ess"), at.get("particles").count()))
            .orElse(null),
        line.find("trace").map(RunDetails::trace).orElse(null),
        line.find("checks").map(RunDetails::checks).orElse(null),
        line.find("version")
            .map(Document::text)
            .orElse(line.find("checks").isPresent() ? "0.2.0" : "0.1.0"));
  }

  /** The first release kept a chain's warnings in its row alone. */
  Replicate replicate(ResultRow row) {
    if (row.failed()) {
      return Replicate.failed(row.message(), row.seconds());
    }
    Checks found =
        checks != null
            ? checks
            : Checks.NONE.warning(
                row.allDied() || row.message().isEmpty()
                    ? List.of()
                    : List.of("replicate " + row.replicate() + ": " + row.message()));
    return new Replicate(
        row.logEvidence(), row.seconds(), null, posterior, bottleneck, trace, found);
  }

  private static Map<String, Object> json(Marginal marginal, int points, boolean withHistogram) {
    Map<String, Object> json =
        Json.object(
            "mean",
            marginal.mean(),
            "sd",
            marginal.sd(),
            "share",
            marginal.share(),
            "worth",
            marginal.worth());
    if (points > 0 && marginal.points().size() > 0) {
      json.put(
          "points",
          Arrays.stream(marginal.points().pick(points)).mapToObj(x -> (float) x).toList());
    }
    if (withHistogram && marginal.sd() > 0) {
      json.put("histogram", json(Histogram.of(marginal.points())));
    }
    return json;
  }

  private static Marginal marginal(Document stored) {
    return new Marginal(
        number(stored, "mean"),
        number(stored, "sd"),
        number(stored, "share"),
        stored.find("worth").map(Summary::number).orElse(Double.NaN),
        new Sample(stored.find("points").map(RunDetails::numbers).orElse(new double[0])));
  }

  private static Map<String, Object> json(ChainTrace trace) {
    return Json.object(
        "draws",
        each(
            trace.draws(),
            column -> Arrays.stream(Sample.thin(column, TRACE_POINTS)).boxed().toList()),
        "inputs",
        trace.inputs(),
        "acceptanceRate",
        trace.acceptanceRate(),
        "noise",
        trace.noise(),
        "particles",
        trace.particles(),
        "capped",
        trace.capped(),
        "lastCap",
        trace.lastCap(),
        "beyondPrecision",
        trace.beyondPrecision(),
        "settled",
        trace.settled());
  }

  private static ChainTrace trace(Document stored) {
    return new ChainTrace(
        stored.get("draws").each(RunDetails::numbers),
        Summary.texts(stored.get("inputs")),
        number(stored, "acceptanceRate"),
        number(stored, "noise"),
        (int) stored.get("particles").whole(0, Integer.MAX_VALUE),
        (long) number(stored, "capped"),
        stored.get("lastCap").text(),
        number(stored, "beyondPrecision"),
        stored.find("settled").map(all -> all.each(Document::text)).orElse(Map.of()));
  }

  private static Map<String, Object> json(Checks checks) {
    Map<String, Object> json =
        Json.object("numericalError", checks.numericalError(), "warnings", checks.warnings());
    Checks.Precision search = checks.precision();
    if (search != null) {
      json.put(
          "precision",
          Json.object(
              "target",
              search.target(),
              "standardError",
              search.standardError(),
              "reached",
              search.reached(),
              "logEvidences",
              search.logEvidences(),
              "method",
              search.method(),
              "particles",
              search.particles(),
              "guided",
              search.guided(),
              "effort",
              search.effort()));
    }
    return json;
  }

  private static Checks checks(Document stored) {
    return new Checks(
        number(stored, "numericalError"),
        stored.find("precision").map(RunDetails::precision).orElse(null),
        Summary.texts(stored.get("warnings")));
  }

  private static Checks.Precision precision(Document stored) {
    return new Checks.Precision(
        number(stored, "target"),
        number(stored, "standardError"),
        stored.get("reached").bool(),
        Arrays.stream(numbers(stored.get("logEvidences"))).boxed().toList(),
        stored.get("method").text(),
        stored.get("particles").count(),
        stored.get("guided").bool(),
        Summary.amount(stored.get("effort")));
  }

  static Map<String, Object> json(Histogram histogram) {
    return Json.object(
        "low", histogram.low(), "width", histogram.width(), "densities", histogram.densities());
  }

  static Histogram histogram(Document stored) {
    return new Histogram(
        number(stored, "low"),
        number(stored, "width"),
        Arrays.stream(numbers(stored.get("densities"))).boxed().toList());
  }

  private static double number(Document stored, String key) {
    return Summary.number(stored.get(key));
  }

  public static List<Double> numbers(Document list, int count) {
    if (list.items().size() != count) {
      throw list.problem("expected " + count + " numbers");
    }
    return list.items().stream().map(Summary::number).toList();
  }

  public static double[] numbers(Document list) {
    return list.items().stream().mapToDouble(Summary::number).toArray();
  }

  private static <T> Map<String, Object> each(Map<String, T> all, Function<T, Object> json) {
    Map<String, Object> each = new LinkedHashMap<>();
    all.forEach((name, item) -> each.put(name, json.apply(item)));
    return each;
  }
}
