package org.lockstep.runtime.interpreter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.analysis.PausePlans;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.bytecode.Linker;
import org.lockstep.support.LimitReached;
import org.lockstep.support.Problem;
import org.lockstep.testing.Programs;

class DiagnosisTest {
  /** The error, which must be the same with and without pauses and generated code. */
  private static Problem failure(Program program, Map<String, Value> inputs) {
    List<Problem> problems = new ArrayList<>();
    for (PausePlan plan : List.of(PausePlan.NEVER, PausePlans.everyWeight(program))) {
      for (Executable executable :
          List.of(Executable.interpreted(program, plan), Linker.compile(program, plan))) {
        problems.add(
            catchThrowableOfType(
                Problem.class,
                () -> {
                  Continuation particle = executable.start(inputs);
                  for (int key = 0; !particle.isFinished(); key++) {
                    particle =
                        new Machine(new Limits(100_000, 10_000), () -> false)
                            .advance(particle, key);
                  }
                }));
      }
    }
    assertThat(problems).extracting(Problem::getMessage).containsOnly(problems.get(0).getMessage());
    return problems.get(0);
  }

  private static Problem failure(String text) {
    return failure(Programs.compile(text), Map.of());
  }

  @Test
  void showsTheCallsAcrossPausesAndTailCalls() {
    assertThat(
            failure(
                """
        function last(x) { weight(0); x.a }
        function other() { 1 }
        function middle(x) { if x == 0 then other() else last(x) }
        function first(xs) { 1 + middle(xs[0]) }
        first([2])"""))
        .hasMessageEndingWith(
            """
        ^
          called at m.ppl:3:50: function middle(x) { if x == 0 then other() else last(x) }
          called at m.ppl:4:26: function first(xs) { 1 + middle(xs[0]) }
          called at m.ppl:5:1: first([2])""");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"if n == 5000 then [][0] else 1 + f(n + 1)", "1 + f(h(n))", "f(h(n))", "f(n)"})
  void aRecursionIsShownOnce(String body) {
    Problem problem = failure("function h(n) { n }\nfunction f(n) { " + body + " }\nf(0)");
    assertThat(problem.callers())
        .hasSizeLessThan(3)
        .last()
        .extracting(caller -> caller.position().brief())
        .isEqualTo("3:1");
    assertThat(problem.detail()).hasLineCount(1);
  }

  @Test
  void namesTheInputAtFaultAndTheImportThatLedThere() {
    Value tree = Programs.pitheciids().get("tree");
    Program crbd = Programs.bundled("crbd");
    Problem percent =
        failure(crbd, Map.of("tree", tree, "rho", new Value.Num(98), "lambda", new Value.Num(98)));
    assertThat(percent.inputs()).containsExactly("rho");
    assertThat(percent.noting("seed 1"))
        .hasMessageContaining("but is 98 (seed 1)")
        .hasMessageEndingWith("imported at crbd:2:8: import \"regimes\"");
    assertThat(
            failure(crbd, Map.of("tree", new Value.Str("a.nwk"), "rho", new Value.Num(1))).inputs())
        .containsExactly("tree");
  }

  @Test
  void suspectsOnlyGivenInputsThatReachThePlace() {
    Program program =
        Programs.compile(
            "input a; input b; input c; input d = 1; weight(c); sample(normal(0, a * b * d))");
    Value two = new Value.Num(2);
    assertThat(failure(program, Map.of("a", new Value.Num(-3), "b", two, "c", two)).inputs())
        .containsExactly("a", "b");
    assertThat(
            failure(program, Map.of("a", new Value.Num(-3), "b", new Value.Num(1), "c", two))
                .inputs())
        .containsExactly("a");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "poisson(exp(1000)); true", "poisson(1e17); true", "binomial(1e17, 0.5); true",
            "gamma(exp(-1000), 1); true", "normal(inf - inf, 1); true",
        "normal(-inf, 1); true", "categorical([0, 0]); true", "normal(0, -1); false",
            "bernoulli(98); false", "binomial(1.5, 0.5); false",
        "dirichlet([]); false", "poisson(true); false"
      })
  void onlyAnOverflowIsALimit(String distribution, boolean overflow) {
    Problem problem = failure("sample(" + distribution + ")").noting("a remark");
    assertThat(problem instanceof LimitReached reached && reached.isOverflow()).isEqualTo(overflow);
  }
}
