package org.lockstep.inference.metropolis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Value;
import org.lockstep.testing.Evaluator;

/**
 * The exact posterior of a discrete program, from every one of its executions under the plain
 * evaluator.
 */
final class Enumeration {
  private static final int LARGEST_COUNT = 12;

  private Enumeration() {}

  /** By result; empty if no execution has any weight. */
  static Map<Value, Double> posterior(Program program) {
    Map<Value, Double> masses = new LinkedHashMap<>();
    Deque<List<Value>> prefixes = new ArrayDeque<>(List.of(List.of()));
    while (!prefixes.isEmpty()) {
      List<Value> prefix = prefixes.pop();
      List<Value> taken = new ArrayList<>();
      Evaluator evaluator = new Evaluator(0, false);
      evaluator.chooser =
          distribution -> {
            List<Value> options =
                taken.size() < prefix.size()
                    ? List.of(prefix.get(taken.size()))
                    : support(distribution);
            options.stream()
                .skip(1)
                .forEach(
                    other ->
                        prefixes.push(Stream.concat(taken.stream(), Stream.of(other)).toList()));
            taken.add(options.get(0));
            evaluator.weights.add(distribution.logpdf(options.get(0)));
            return options.get(0);
          };
      Value result = evaluator.evaluate(program.body(), Map.of());
      masses.merge(
          result, Math.exp(evaluator.weights.stream().mapToDouble(log -> log).sum()), Double::sum);
    }
    masses.values().removeIf(mass -> mass == 0);
    double total = masses.values().stream().mapToDouble(mass -> mass).sum();
    masses.replaceAll((result, mass) -> mass / total);
    return masses;
  }

  private static List<Value> support(Distribution distribution) {
    Value example = distribution.sample(new RandomStream(0));
    Stream<? extends Value> candidates =
        example instanceof ListValue list
            ? IntStream.range(0, (int) Math.pow(3, list.size()))
                .mapToObj(
                    code ->
                        ListValue.ofNumbers(
                            IntStream.range(0, list.size())
                                .mapToDouble(i -> Math.floor(code / Math.pow(3, i)) % 3)
                                .toArray()))
            : example instanceof Value.Bool
                ? Stream.of(Value.Bool.values())
                : IntStream.rangeClosed(0, LARGEST_COUNT).mapToObj(Value.Num::of);
    return candidates
        .<Value>map(value -> value)
        .filter(value -> Double.isFinite(distribution.logpdf(value)))
        .toList();
  }
}
