package org.lockstep.mcmc;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.lockstep.inference.Posterior;
import org.lockstep.value.ListValue;
import org.lockstep.value.Value;
import org.lockstep.value.Values;

/**
 * A chain's state after one iteration. Chains and iterations count from 1.
 *
 * @param logLikelihood the estimate that the chain holds
 * @param values the inferred inputs, then the numbers and Booleans of the model's result, with a
 *     Boolean as 0 or 1
 */
public record Draw(
    int chain, int iteration, double logPrior, double logLikelihood, Map<String, Double> values) {
  static Draw of(int chain, int iteration, List<String> inferred, Point point, Estimate estimate) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (String name : inferred) {
      Value value = Objects.requireNonNull(point.inputs().get(name));
      if (value instanceof ListValue list) {
        IntStream.range(0, list.size())
            .forEach(i -> values.put(name + "[" + i + "]", Values.number(list.get(i))));
      } else {
        Posterior.numeric(value).ifPresent(x -> values.put(name, x));
      }
    }
    // An inferred input keeps its name, and a result that only repeats it is left out.
    Posterior.forEachField(
        estimate.result(),
        (name, value) ->
            Posterior.numeric(value)
                .ifPresent(
                    x -> {
                      Double input = values.get(name);
                      if (input == null || input != x) {
                        values.put(input == null ? name : "result." + name, x);
                      }
                    }));
    return new Draw(chain, iteration, point.logPrior(), estimate.logLikelihood(), values);
  }
}
