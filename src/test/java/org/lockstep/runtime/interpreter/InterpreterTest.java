package org.lockstep.runtime.interpreter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Smc;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.language.analysis.PausePlans;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.runtime.bytecode.Linker;
import org.lockstep.support.Problem;
import org.lockstep.testing.Evaluator;
import org.lockstep.testing.Generator;
import org.lockstep.testing.Programs;
import org.lockstep.testing.Trace;

class InterpreterTest {
  private static List<Executable> both(Program program, PausePlan plan) {
    return List.of(Executable.interpreted(program, plan), Linker.compile(program, plan));
  }

  @Test
  @Tag("slow")
  void agreesWithThePlainEvaluatorOnGeneratedPrograms() {
    for (int seed = 0; seed < 250; seed++) {
      String text = Generator.program(seed);
      Program program = Programs.compile(text);
      Evaluator plain = new Evaluator(seed, false);
      Value result = plain.evaluate(program.body(), Map.of());
      Trace unpaused =
          new Trace(List.of(), List.of(plain.weights.stream().reduce(0.0, Double::sum)), result);
      Evaluator stepped = new Evaluator(seed, true);
      Value steppedResult = stepped.evaluate(program.body(), Map.of());
      Trace paused =
          new Trace(
              stepped.sites,
              Stream.concat(stepped.weights.stream(), Stream.of(0.0)).toList(),
              steppedResult);
      for (Executable executable : both(program, PausePlan.NEVER)) {
        assertThat(Trace.of(executable, seed)).as(text).isEqualTo(unpaused);
      }
      for (Executable executable : both(program, PausePlans.everyWeight(program))) {
        assertThat(Trace.of(executable, seed)).as(text).isEqualTo(paused);
      }
      List<Executable> aligned = both(program, Analysis.CONTEXT.run(program, Set.of()).plan());
      assertThat(Trace.of(aligned.get(1), seed)).as(text).isEqualTo(Trace.of(aligned.get(0), seed));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          1 + 2 * 3 - -4 / 2 % 3 => 6
          λ = 2; λ = λ * λ; λ => 4
          x = 1; f = function() { x }; x = 2; f() => 1
          x = 1; { x = 2 }; x => 1
          x = 1 +¶2¶-x => -3
          (1¶+ 2) => 3
          x = [1]¶[2] => [2]
          if false then 1¶else 2 => 2
          if false then 1 => ()
          map(function(x) {¶y = x¶-y¶}, [1, 2,]) => [-1, -2]
          {a: 1,¶b: {c: "s"}}.b.c => "s"
          /* a¶b */ 1 // c => 1
          [false && 1 / [], true || [][0]] => [false, true]
          function e(n) { n == 0 || o(n - 1) }¶function o(n) { n != 0 && e(n - 1) }¶e(5000001) => false
          function d(n) { if n == 0 then 0 else 1 + d(n - 1) }; d(1000000) => 1000000
          fix(function(self) { function(n) { if n < 2 then 1 else n * self(n - 1) } })(5) => 120
          function f(x) { if x == () then 0 else x + 1 }; [f(()), f(1), f(if true then () else 1)] => [0, 2, 0]
          fold(max, -inf, filter(function(x) { x % 2 == 1 }, range(6))) => 5
          [sum(repeat(3, function() { 2 })), length(append([1], [2])), lgamma(1), floor(-0.5), pow(2, 3)] => [6, 2, 0, -1, 8]
          input x = 2; input y ~ uniform(x, x); log = 3; [y, log] => [2, 3]
          [pow(1, inf), pow(1, 0 / 0), pow(-2, inf), pow(-inf, 0.5), pow(-0, -1), pow(-2, 3)] => [1, 1, NaN, NaN, inf, -8]
          [{a: 1, b: [2]} == {b: [2], a: 1}, 1 == "1"] => [true, false]
          function f(g, x) { r = g(x); if x == 0 then r else r + 1 }; [f(function(x) { "a" }, 0), f(abs, -2)] => ["a", 3]
          function f(x) { r = if x then 1 + 1 else "a"; [r, r == 2, r != 2, !x] }; [f(true), f(false)] => [[2, true, false, false], ["a", false, true, true]]
          function f(r) { r.g(2) * 2 }; [f({g: function(x) { x + 1 }}), f({a: 1, g: [function(x) { -x }][0]})] => [6, -4]
          function s(x) { x }; function f(a, b) { s(a) < s(b) }; [f("a", "b"), f(2, 1)] => [true, false]
          function n(x) { x + 1 }; function f() { a = n(1); b = n(5); [a, b, a - b] }; f() => [2, 6, -4]
          map(function(r) { r.a }, [{a: 1}, {b: 0, a: 2}, {c: 0, a: 3}, {d: 0, a: 4}, {e: 0, f: 0, a: 5}]) => [1, 2, 3, 4, 5]
          [1 / max(-0, 0), 1 / min(0, -0), max(1, 0 / 0), min(0 / 0, 1)] => [inf, -inf, NaN, NaN]
          """)
  void evaluates(String text, String value) {
    for (Executable executable : both(Programs.compile(text.replace('¶', '\n')), PausePlan.NEVER)) {
      assertThat(Values.show(Trace.of(executable, 1).result())).isEqualTo(value);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          1 + true => 1:3: expected a number but found a Boolean: true
          function f(x) { x * 2 }; f("a") => 1:19: expected a number but found a string
          if 1 then 2 => 1:4: expected a Boolean
          [1][1] => 1:4: index 1 is outside a list of length 1
          {left: 1}.lefr => 1:11: the record has no field 'lefr' (it has left); did you mean 'left'?
          function f(x) { x }; f() => 1:22: 'f' takes 1 argument but is given 0
          x = 3; x(1) => 1:8: expected a function
          function f() { 1 }; f == 1 => 1:23: functions cannot be compared
          function f() { "a" }; f() * 2 => 1:27: expected a number but found a string
          x = map(abs, 3) => 1:5: expected a list
          x = sample(normal(0, -1)) => 1:12: normal's sd must be finite and not negative, but is -1
          weight(inf) => 1:1: the log weight is +inf
          observe(uniform(0, 1), 0 / 0) => 1:1: the log weight is NaN
          fix(function(self) { self(1) }) => 1:22: this function is called before its fix
          function h(n) { n }; function f(n) { f(h(n)) }; f(1) => 1:31: 'f' seems to loop for ever
          """)
  void failsAtThePlace(String text, String message) {
    for (Executable executable : both(Programs.compile(text), PausePlan.NEVER)) {
      Machine machine = new Machine(new Limits(100_000, 1000), () -> false);
      assertThatThrownBy(() -> machine.advance(executable.start(Map.of()), 1))
          .isInstanceOf(Problem.class)
          .hasMessageStartingWith("m.ppl:" + message);
    }
  }

  @Test
  void particlesShareTheirFramesOnlyWhereTheyHoldTheSame() {
    Program program = Programs.compile("x = if flip() then 0 else -0\nweight(0)\n1 / x");
    Executable executable = Linker.compile(program, PausePlans.everyWeight(program));
    Machine machine = new Machine(new Limits(100_000, 1000), () -> false);
    Continuation start = executable.start(Map.of());
    List<Continuation> paused =
        IntStream.range(0, 40).mapToObj(key -> machine.advance(start, key)).toList();
    assertThat(Set.copyOf(paused).size()).isLessThan(paused.size());
    for (int key = 0; key < paused.size(); key++) {
      Machine alone = new Machine(new Limits(100_000, 1000), () -> false);
      assertThat(machine.advance(paused.get(key), 0).result())
          .isEqualTo(alone.advance(alone.advance(start, key), 0).result());
    }
  }

  @Test
  void longProgramsAndListsAreOrdinary() {
    String text =
        "x = sample(uniform(0, 0))\n"
            + "x = x + 1; weight(-1)\n".repeat(10_000)
            + "length(["
            + "x, ".repeat(100_000)
            + "]) + x";
    RunOutcome outcome = new Smc(Programs.job(text, Method.ALIGNED, 2), 1, 0).runSequentially();
    assertThat(outcome.barriers()).isEqualTo(10_000);
    assertThat(outcome.draws()).containsOnly(new Value.Num(110_000));
  }
}
