package org.lockstep.study.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.inference.estimate.Checks;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.inference.method.MethodChoices;
import org.lockstep.support.Json;

/** The fields that every command's JSON has for an estimate. */
public final class EstimateJson {
  /** That of what {@code --json} prints. Fields may be added within a version. */
  private static final int FORMAT = 1;

  private EstimateJson() {}

  /** The start of an output that this version of Lockstep made. */
  public static Map<String, Object> opening(String version) {
    return Json.object("formatVersion", FORMAT, "version", version);
  }

  public static Map<String, Object> of(Estimate estimate, boolean givesEvidence) {
    Map<String, Object> json = new LinkedHashMap<>();
    if (givesEvidence) {
      json.putAll(
          Json.object(
              "logEvidence", estimate.evidence().log(),
              "standardError", estimate.evidence().standardError(),
              "smallestEss",
                  estimate
                      .bottleneck()
                      .map(Replicate.Bottleneck::effectiveSampleSize)
                      .orElse(Double.NaN)));
    }
    estimate
        .chains()
        .ifPresent(
            chains -> {
              if (!Double.isNaN(chains.acceptanceRate())) {
                json.put("acceptanceRate", chains.acceptanceRate());
              }
              if (!Double.isNaN(chains.noise())) {
                json.putAll(
                    Json.object("logLikelihoodSd", chains.noise(), "advice", chains.advice()));
              }
            });
    if (estimate.numericalError() > 0) {
      json.put("numericalError", estimate.numericalError());
    }
    List<Checks.Precision> searches = estimate.precisions();
    if (!searches.isEmpty()) {
      json.putAll(
          Json.object(
              "precision", searches.get(0).target(),
              "precisionReached", estimate.precisionReached(),
              "guide",
                  searches.get(0).guided()
                      ? MethodChoices.Guiding.LEARNED
                      : MethodChoices.Guiding.PRIOR,
              "effort", searches.stream().mapToLong(Checks.Precision::effort).sum()));
    }
    json.put("posterior", Marginals.json(estimate));
    return json;
  }
}
