package org.lockstep.phylo.process;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Smc;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.testing.Programs;

/** Processes for tests, written in the language. */
final class Processes {
  static final ProcessLikelihood SOLVER = new ProcessLikelihood();
  static final Meter FREE = steps -> {};

  private Processes() {}

  static Value value(String text) {
    return new Smc(Programs.job(text, Method.IMPORTANCE, 1), 0, 0).runSequentially().draws().get(0);
  }

  static Extension.Call call(Value tree, Value process) {
    return new Extension.Call(SOLVER, List.of(tree, process), Value.Unit.UNIT);
  }

  static double logLikelihood(Value tree, Value process) {
    return Values.number(SOLVER.apply(List.of(tree, process), FREE));
  }

  static Value with(Value process, String field, Value value) {
    return RecordValue.withDefaults(RecordValue.copyOf(Map.of(field, value)), process);
  }

  /** The field {@code tips}, from each tip's state. */
  static Value tips(Map<String, String> seen, int states) {
    return ListValue.copyOf(
        seen.entrySet().stream()
            .map(
                tip ->
                    RecordValue.copyOf(
                        Map.of(
                            "name",
                            new Value.Str(tip.getKey()),
                            "chances",
                            ListValue.ofNumbers(
                                IntStream.range(0, states)
                                    .mapToDouble(
                                        s -> tip.getValue().equals(String.valueOf(s)) ? 1 : 0)
                                    .toArray()))))
            .toList());
  }

  /**
   * One with two or three states and every feature, for a root's age of 2. Its rates are about
   * {@code size}.
   */
  static String generated(int seed, double size) {
    SplittableRandom random = new SplittableRandom(seed);
    int states = 2 + seed % 2;
    Function<Supplier<String>, String> each =
        item -> Stream.generate(item).limit(states).collect(Collectors.joining(", ", "[", "]"));
    DoubleFunction<String> rate =
        usual -> {
          double x = size * usual * random.nextDouble(0.3, 1.7);
          return switch (random.nextInt(5)) {
            case 0 -> "" + x;
            case 1 -> "steps([0.4, 1.3], [%s, %s, %s])".formatted(x, 2 * x, x / 3);
            case 2 -> "curve([0.2, 1, 1.7], [%s, %s, %s])".formatted(x / 2, 2 * x, x);
            case 3 -> "{value: %s, z: 0.6, since: 1}".formatted(x);
            default ->
                "function(age) { %s * (1 + sin(4 * age) / 2) * (if age * age < 0.7 then 1.5 else 0.6) }"
                    .formatted(x);
          };
        };
    return "{birth: %s, death: %s, fossil: %s, change: %s, sampling: %s, root: %s, splits: [{from: 0, to: [0, 1], chance: 0.4}, {from: 1, to: [0, %s], chance: 0.3}], extinctions: [{age: 0.9, survival: %s}], condition: \"%s\"}"
        .formatted(
            each.apply(() -> rate.apply(1)),
            each.apply(() -> rate.apply(0.4)),
            each.apply(() -> rate.apply(0.25)),
            each.apply(() -> each.apply(() -> rate.apply(0.3))),
            each.apply(() -> "" + random.nextDouble(0.4, 1)),
            states == 2 ? "[0.3, 0.7]" : "[0.5, 0.2, 0.3]",
            states - 1,
            each.apply(() -> "" + random.nextDouble(0.4, 0.9)),
            seed % 4 < 2 ? "living" : "sampled");
  }
}
