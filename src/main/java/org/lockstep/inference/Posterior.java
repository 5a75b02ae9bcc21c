package org.lockstep.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.lockstep.value.RecordValue;
import org.lockstep.value.Value;

/** The numeric and Boolean parts of a model's result, over one or more replicates. */
public final class Posterior {
  /** The name of a result that is not a record. */
  public static final String VALUE = "value";

  /** Replicates keep their exact moments, but only about this many draws between them. */
  private static final int POINTS_IN_ALL = 2_000_000;

  /**
   * One quantity. A Boolean counts as 0 or 1.
   *
   * @param share the posterior probability that the result has this quantity at all
   * @param points equally weighted points that stand for its distribution
   */
  public record Marginal(double mean, double sd, double share, Sample points) {}

  private record Part(double logWeight, double mean, double variance, Sample points) {}

  private final Map<String, List<Part>> parts = new LinkedHashMap<>();
  private final List<Double> logEvidences = new ArrayList<>();
  private final int pointsPerReplicate;

  public Posterior(int replicates) {
    pointsPerReplicate = Math.max(16, POINTS_IN_ALL / replicates);
  }

  /** A result's named parts: a record's fields, or the value itself. */
  public static void forEachField(Value draw, BiConsumer<String, Value> action) {
    if (draw instanceof RecordValue record) {
      for (int i = 0; i < record.names().size(); i++) {
        action.accept(record.names().get(i), record.get(i));
      }
    } else {
      action.accept(VALUE, draw);
    }
  }

  /** A number, or a Boolean as 0 or 1. */
  public static OptionalDouble numeric(Value value) {
    return value instanceof Value.Num x
        ? OptionalDouble.of(x.value())
        : value instanceof Value.Bool
            ? OptionalDouble.of(value == Value.Bool.TRUE ? 1 : 0)
            : OptionalDouble.empty();
  }

  /** One run's quantities. */
  public static Map<String, Marginal> of(Outcome outcome) {
    Map<String, DoubleStream.Builder> columns = new LinkedHashMap<>();
    BiConsumer<String, Value> collect =
        (name, value) ->
            numeric(value)
                .ifPresent(
                    x -> columns.computeIfAbsent(name, key -> DoubleStream.builder()).add(x));
    outcome.draws().forEach(draw -> forEachField(draw, collect));
    Map<String, Marginal> marginals = new LinkedHashMap<>();
    columns.forEach(
        (name, column) -> {
          Sample sample = new Sample(column.build().toArray());
          double n = sample.size();
          marginals.put(
              name,
              new Marginal(
                  sample.mean(),
                  n < 2 ? 0 : sample.sd() * Math.sqrt((n - 1) / n),
                  n / outcome.draws().size(),
                  sample));
        });
    return marginals;
  }

  public void add(Outcome outcome) {
    add(outcome.logEvidence(), of(outcome));
  }

  /** Adds a replicate, weighted by its evidence. */
  public void add(double logEvidence, Map<String, Marginal> marginals) {
    logEvidences.add(logEvidence);
    marginals.forEach(
        (name, m) ->
            parts
                .computeIfAbsent(name, key -> new ArrayList<>())
                .add(
                    new Part(
                        logEvidence + Math.log(m.share),
                        m.mean,
                        m.sd * m.sd,
                        m.points.size() <= pointsPerReplicate
                            ? m.points
                            : new Sample(m.points.pick(pointsPerReplicate)))));
  }

  public Map<String, Marginal> marginals() {
    double logTotal =
        Evidence.pool(logEvidences.stream().mapToDouble(x -> x).toArray()).log()
            + Math.log(logEvidences.size());
    Map<String, Marginal> marginals = new LinkedHashMap<>();
    parts.forEach((name, list) -> marginals.put(name, pool(list, logTotal)));
    return marginals;
  }

  private static Marginal pool(List<Part> parts, double logTotal) {
    double top = parts.stream().mapToDouble(Part::logWeight).max().orElseThrow();
    double total = parts.stream().mapToDouble(part -> Math.exp(part.logWeight - top)).sum();
    ToDoubleFunction<Part> weight = part -> Math.exp(part.logWeight - top) / total;
    double mean = parts.stream().mapToDouble(part -> weight.applyAsDouble(part) * part.mean).sum();
    double variance =
        parts.stream()
            .mapToDouble(
                part ->
                    weight.applyAsDouble(part) * (part.variance + Math.pow(part.mean - mean, 2)))
            .sum();
    int count = parts.stream().mapToInt(part -> part.points.size()).sum();
    double[] points =
        parts.stream()
            .flatMapToDouble(
                part ->
                    Arrays.stream(
                        part.points.pick((int) Math.round(count * weight.applyAsDouble(part)))))
            .toArray();
    return new Marginal(
        mean,
        Math.sqrt(variance),
        Math.min(1, total * Math.exp(top - logTotal)),
        new Sample(points));
  }
}
