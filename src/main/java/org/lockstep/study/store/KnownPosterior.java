package org.lockstep.study.store;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Histogram;
import org.lockstep.inference.mcmc.Quadrature;
import org.lockstep.language.data.Document;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.support.Json;

/**
 * What is known of one quantity's posterior.
 *
 * @param sd NaN if it is not known
 * @param curve its density on a grid; without one, a posterior with an sd is normal
 */
public record KnownPosterior(double mean, double sd, @Nullable Histogram curve) {
  public static final KnownPosterior UNKNOWN = new KnownPosterior(Double.NaN, Double.NaN, null);

  public @Nullable DoubleUnaryOperator density() {
    if (curve != null) {
      return curve::interpolate;
    }
    return Double.isNaN(sd) ? null : x -> Math.exp(new Continuous.Normal(mean, sd).logDensity(x));
  }

  /** Reads a config's {@code posterior}, or a stored one. */
  public static Map<String, KnownPosterior> read(Document posterior) {
    Map<String, KnownPosterior> exact = new LinkedHashMap<>();
    for (Document entry : posterior.entries()) {
      Optional<Document> sd = entry.allowing(List.of("mean", "sd", "curve")).find("sd");
      if (sd.isPresent() && !(sd.get().number() > 0)) {
        throw sd.get().problem("an sd must be positive");
      }
      exact.put(
          entry.name(),
          new KnownPosterior(
              entry.get("mean").number(),
              sd.map(Document::number).orElse(Double.NaN),
              entry.find("curve").map(RunDetails::histogram).orElse(null)));
    }
    return exact;
  }

  Map<String, Object> json() {
    Map<String, Object> json = Json.object("mean", mean);
    if (sd > 0) {
      json.put("sd", sd);
    }
    if (curve != null) {
      json.put("curve", RunDetails.json(curve));
    }
    return json;
  }

  /** From the probability of each step of a range. */
  public static KnownPosterior of(double[] masses, Quadrature.Range range) {
    double mean =
        IntStream.range(0, masses.length).mapToDouble(i -> masses[i] * range.midpoint(i)).sum();
    double variance =
        IntStream.range(0, masses.length)
            .mapToDouble(i -> masses[i] * Math.pow(range.midpoint(i) - mean, 2))
            .sum();
    return new KnownPosterior(
        mean,
        Math.sqrt(variance),
        new Histogram(
            range.low(),
            range.width(),
            Arrays.stream(masses).map(mass -> mass / range.width()).boxed().toList()));
  }
}
