package org.lockstep.language.term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.distribution.Family;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Lists;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.language.value.Work;
import org.lockstep.runtime.bytecode.Linker;
import org.lockstep.runtime.interpreter.Executable;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.LimitReached;
import org.lockstep.support.Problem;
import org.lockstep.testing.Generator;
import org.lockstep.testing.Programs;
import org.lockstep.testing.Trace;

class BuiltinTest {
  private static Value value(String text) {
    Program program = Programs.compile(text);
    Value result = Trace.of(Linker.compile(program, PausePlan.NEVER), 1).result();
    assertThat(Trace.of(Executable.interpreted(program, PausePlan.NEVER), 1).result())
        .isEqualTo(result);
    return result;
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          [round(0.5), round(1.5), round(-2.6), ceil(1.1), cos(pi), sin(0), mean([1, 2])] => [0, 2, -3, 2, -1, 0, 1.5]
          [logSumExp([]), logSumExp([-inf]), logSumExp([inf, 1]), logSumExp([-1000, -inf])] => [-inf, -inf, inf, -1000]
          xs = [5, 6, 7]; [slice(xs, 1, 2), slice(xs, 1), slice(xs, 3, 3), removeAt(xs, 0), replaceAt(xs, 2, 0), reverse(xs)] => [[6], [6, 7], [], [6, 7], [5, 6, 0], [7, 6, 5]]
          [sort([2, -inf, 1]), sort(["b", "B", "a"]), sort([]), sortBy(abs, [2, -1, -2, 1])] => [[-inf, 1, 2], ["B", "a", "b"], [], [-1, 1, 2, -2]]
          [zipWith(pow, [2, 3], [3, 2]), indexOf([[1], [2], [2]], [2]), indexOf([], 1)] => [[8, 9], 1, -1]
          function p(x) { x > 0 }; [any(p, []), all(p, []), any(p, [0, 1, ()]), all(p, [1, 0, ()]), all(p, [1])] => [false, true, true, false, true]
          s = "a😀λc"; [length(s), s[1], s[3], slice(s, 1, 3), append(s, "d"), map(length, "ab")] => [4, "😀", "c", "😀λ", "a😀λcd", [1, 1]]
          function f(a, b) { [a < b, a <= b, a > b, a >= b] }; [f("a", "b"), f(2, 2), "b" < "a"] => [[true, true, false, false], [false, true, false, true], false]
          [toString(2), toString("a"), toString([0.5, {a: true}])] => ["2", "a", "[0.5, {a: true}]"]
          r = {a: 1, "b c": 2}; k = append("b ", "c"); [r["a"], r[k]] => [1, 2]
          t = [{s: "A b", x: 1}, {s: "A_b", x: 2}, {s: "C_d", x: 3}, {s: 7, x: 4}]; map(function(k) { lookup(t, "s", k).x }, ["A_b", "C d", "7"]) => [2, 3, 4]
          m = [[1, 2], [3, 4]]; [matMul(m, [[1], [1]]), matMul(m, [1, 0]), transpose([[1, "a"]])] => [[[3], [7]], [1, 3], [[1], ["a"]]]
          m = [[0, 2], [4, 0]]; [solve(m, [2, 8]), solve(m, [[2], [8]]), solve(m)] => [[2, 1], [[2], [1]], [[0, 0.25], [0.5, 0]]]
          pi = 3; function mean(x) { x }; f = slice; [pi, mean(1), f([1, 2], 0, 1), print(2)] => [3, 1, [1], 2]
          """)
  void computes(String text, String expected) {
    assertThat(Values.show(value(text))).isEqualTo(expected);
  }

  /**
   * The closed forms of a rotation, a defective matrix, a two-state chain and a Poisson process.
   */
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          matExp([[0, -20], [20, 0]])[1][0] => sin(20)
          matExp([[-3, 50], [0, -3]])[0][1] => 50 * exp(-3)
          matExp([[-1e14, 0, 0], [1e14, -1, 0], [0, 1, 0]])[1][1] => exp(-1)
          matExp([[-1e14, 1e13], [0, -1]])[0][1] => exp(-1) / 10
          matExp([[-1e14, 0], [1e14, -2]])[1][0] => exp(-2)
          cholesky([[4, 2], [2, 3]])[1][1] => sqrt(2)
          logistic(logit(0.3)) => 0.3
          logistic(-700) * 1e300 => exp(-700) * 1e300
          matExp([[-1, 1], [3, -3]])[0][1] => (1 - exp(-4)) / 4
          matExp([[-1e-9, 1e-9], [3e-9, -3e-9]])[0][1] => -expm1(-4e-9) / 4
          matExp([[-1e200, 1e200], [3e200, -3e200]])[0][1] => 1 / 4
          matExp([[-1e-6, 1e-6, 0], [0, -1e-6, 1e-6], [0, 0, 0]])[0][2] => 1e-12 / 2 - 1e-18 / 3 + 1e-24 / 8
          matExp([[-200, 200], [0, 0]])[0][0] => exp(-200)
          """)
  void exponentiatesMatrices(String text, String exact) {
    assertThat(Values.number(value(text)) / Values.number(value(exact)))
        .isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          mean([]) => an empty list has no mean
          slice([1], 0, 2) => index 2 is outside a list of length 1
          slice([1, 2], 2, 1) => before its start
          slice([1]) => takes 2 or 3 arguments
          removeAt([1], 0.5) => is not a whole number
          "ab"[2] => outside a string of length 2
          sort([1, "a"]) => expected a number but found a string
          sort([1, 0 / 0]) => NaN cannot be sorted
          zipWith(min, [1], [1, 2]) => have 1 and 2
          "a" < 1 => expected a number but found a string
          append("a", 1) => expected a string
          k = "lefr"; {left: 1}[k] => did you mean 'left'?
          lookup([{s: "Ateles"}], "s", "Atelse") => no row has "Atelse" in the column 's'; did you mean 'Ateles'?
          lookup([{s: "a"}, {s: "a"}], "s", "a") => 2 rows have "a"
          lookup([{name: 1}], "nmae", 1) => did you mean 'name'?
          matMul([[1, 2]], [[1, 2]]) => a 1 by 2 matrix cannot be multiplied by a 1 by 2 one
          matMul([1, 2], [[1], [2]]) => expected a matrix
          transpose([[1], [1, 2]]) => row 1 has 2
          matExp([[1, 2]]) => must be square
          matExp([[inf]]) => must hold finite numbers
          solve([[1, 2, 3], [4, 5, 6], [7, 8, 9]], [1, 1, 1]) => singular
          solve([[0]]) => singular
          discreteUniform(2, 1) => b minus its a
          discreteUniform(0.5, 1) => a whole number
          multivariateNormal([0, 0], [[1, 0.5], [0, 1]]) => symmetric
          multivariateNormal([0, 0], [[2, 2], [2, 2]]) => positive definite
          multivariateNormal([0], [[1, 0], [0, 1]]) => 1 mean, but a 2 by 2 covariance
          error("no good") => m.ppl:1:1: no good
          """)
  void refuses(String text, String message) {
    assertThatThrownBy(() -> value(text)).isInstanceOf(Problem.class).hasMessageContaining(message);
  }

  /** The inputs cost nothing, so only the builtin can pass the limit. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "mean(xs)",
        "logSumExp(xs)",
        "slice(xs, 1)",
        "removeAt(xs, 1)",
        "replaceAt(xs, 1, 1)",
        "reverse(xs)",
        "sort(xs)",
        "sortBy(abs, xs)",
        "zipWith(min, xs, xs)",
        "any(function(x) { false }, xs)",
        "all(function(x) { true }, xs)",
        "indexOf(xs, -1)",
        "indexOf([xs], xs)",
        "toString(xs)",
        "append(s, s)",
        "slice(s, 1)",
        "lookup(rows, 'k', 1)",
        "matMul(m, m)",
        "transpose(m)",
        "matExp(m)",
        "solve(m)",
        "solve(m, m)",
        "multinomial(1, xs)",
        "multivariateNormal(m[0], m)"
      })
  void countsItsWork(String call) {
    Value xs = Lists.range(Work.FREE, new Value.Num(1000));
    Map<String, Value> inputs =
        Map.of(
            "xs",
            xs,
            "s",
            new Value.Str("A".repeat(4000)),
            "rows",
            ListValue.copyOf(
                Collections.nCopies(1000, RecordValue.copyOf(Map.of("k", new Value.Num(0))))),
            "m",
            ListValue.copyOf(Collections.nCopies(30, Lists.range(Work.FREE, new Value.Num(30)))));
    Executable executable =
        Linker.compile(
            Programs.compile("input xs; input s; input rows; input m; " + call), PausePlan.NEVER);
    assertThatThrownBy(
            () ->
                new Machine(new Limits(100, 100), () -> false).advance(executable.start(inputs), 1))
        .isInstanceOf(LimitReached.class)
        .hasMessageContaining("--max-steps");
  }

  @Test
  void theGeneratedProgramsAndTheManualUseEveryName() throws IOException {
    String programs =
        IntStream.range(0, 250).mapToObj(Generator::program).collect(Collectors.joining());
    String manual = Files.readString(Path.of("docs/language.md"));
    List<String> added =
        new ArrayList<>(
            List.of(
                "pi",
                "sortBy",
                "zipWith",
                "any",
                "all",
                "dirichlet",
                "truncated",
                "logistic",
                "logit"));
    EnumSet.range(Builtin.ROUND, Builtin.PRINT).forEach(builtin -> added.add(builtin.symbol()));
    Stream.of(
            EnumSet.range(Family.CAUCHY, Family.DISCRETE_UNIFORM),
            EnumSet.of(Family.MULTINOMIAL, Family.MULTIVARIATE_NORMAL))
        .flatMap(Set::stream)
        .forEach(family -> added.add(family.symbol()));
    assertThat(added)
        .allSatisfy(
            name -> {
              Pattern word = Pattern.compile("\\b" + name + "\\b");
              assertThat(word.matcher(programs).find() && word.matcher(manual).find())
                  .as(name)
                  .isTrue();
            });
  }
}
