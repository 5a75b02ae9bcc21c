package org.lockstep.language.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.PausePlan;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.runtime.interpreter.Executable;
import org.lockstep.support.Position;
import org.lockstep.testing.Generator;
import org.lockstep.testing.Programs;
import org.lockstep.testing.Trace;

class AnalysisTest {
  private static final String COIN = "d = bernoulli(0.5)\n";

  /**
   * The paper numbers terms children first. Its calculus has no blocks, so they are skipped here.
   */
  private static void number(Term term, List<Integer> labels) {
    term.children().forEach(child -> number(child, labels));
    if (!(term instanceof Term.Block)) {
      labels.add(term.label());
    }
  }

  private static List<Integer> paperLabels(String text) {
    Program program = Programs.compile(COIN + text);
    List<Integer> labels = new ArrayList<>();
    number(program.body().result(), labels);
    return Analysis.ZERO_CFA.run(program, Set.of()).dynamicTerms().stream()
        .map(term -> labels.indexOf(term.label()) + 1)
        .filter(n -> n > 0)
        .sorted()
        .toList();
  }

  @Test
  void marksThePapersLabelledExample() {
    assertThat(paperLabels("(function(x) { if sample(d) then x(1) else 2 })(function(y) { y })"))
        .containsExactly(3, 4, 5, 6, 9, 10);
  }

  /** 5 and 6 are c and its lambda; 11 to 14 are the two branches. */
  @Test
  void marksThePapersSecondExample() {
    assertThat(
            paperLabels(
                "(function(a) { (function(b) { a(b) })(function(c) { c }) })(function(e) { if"
                    + " sample(d) then e(1) else 2 })"))
        .containsExactly(5, 6, 11, 12, 13, 14);
  }

  private static boolean executionsAgree(Program program, AnalysisResult alignment) {
    Executable executable = Executable.interpreted(program, alignment.plan());
    return IntStream.range(0, 12)
            .mapToObj(run -> Trace.of(executable, RandomStream.derive(7, run)).pauses())
            .distinct()
            .count()
        == 1;
  }

  @Test
  void allExecutionsMeetTheAlignedWeightsInOneOrder() {
    Map<Verdict.Kind, Integer> seen = new HashMap<>();
    for (int seed = 0; seed < 1500; seed++) {
      Program program = Programs.compile(Generator.program(seed));
      AnalysisResult free = Analysis.ZERO_CFA.run(program, Set.of());
      AnalysisResult sensitive = Analysis.CONTEXT.run(program, Set.of());
      assertThat(executionsAgree(program, free)).as(program.source().text()).isTrue();
      assertThat(executionsAgree(program, sensitive)).as(program.source().text()).isTrue();
      for (int i = 0; i < free.weights().size(); i++) {
        Verdict.Kind kind = sensitive.weights().get(i).kind();
        seen.merge(kind, 1, Integer::sum);
        if (free.weights().get(i).kind() == Verdict.Kind.ALIGNED) {
          assertThat(kind).as(program.source().text()).isEqualTo(Verdict.Kind.ALIGNED);
        }
      }
    }
    assertThat(seen).containsOnlyKeys(Verdict.Kind.values());
  }

  @ParameterizedTest
  @EnumSource(SoundnessRule.class)
  void thePropertyFailsWithoutEachRule(SoundnessRule rule) {
    for (Analysis analysis : Analysis.values()) {
      assertThat(
              IntStream.range(0, 1500)
                  .mapToObj(seed -> Programs.compile(Generator.program(seed)))
                  .anyMatch(
                      program ->
                          !executionsAgree(
                              program,
                              analysis.run(
                                  program, Set.of(), EnumSet.complementOf(EnumSet.of(rule))))))
          .isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          xs = map(function(i) { flip() }, range(3)); each(function(x) { weight(0) }, xs) => ALIGNED => ALIGNED
          each(function(x) { weight(0) }, filter(function(i) { flip() }, range(3))) => DYNAMIC => DYNAMIC
          r = {a: true, b: flip()}; if r.a then weight(0) => ALIGNED => ALIGNED
          if [flip()] == [true] then weight(0) => DYNAMIC => DYNAMIC
          function id(x) { x }; id(flip()); if id(true) then weight(0) => ALIGNED => DYNAMIC
          function k(x) { function() { x } }; k(flip())(); if k(true)() then weight(0) => ALIGNED => DYNAMIC
          function box(x) { {v: x} }; box(flip()); if box(true).v then weight(0) => ALIGNED => DYNAMIC
          function go(n) { if n > 0 then { weight(0); go(n - 1) } }; go(3); go(sample(poisson(1))) => MIXED => DYNAMIC
          function all(f, xs) { each(f, xs) }; all(abs, range(sample(poisson(1)))); all(function(x) { weight(0) }, [1]) => ALIGNED => DYNAMIC
          fold(function(s, x) { if s.on then weight(0); {on: true, x: flip()} }, {on: true, x: true}, range(9)) => ALIGNED => ALIGNED
          fix(function(self) { function(n) { weight(0); if n > 0 then self(n - 1) } })(2) => ALIGNED => ALIGNED
          input p ~ uniform(0, 1); if p < 0.5 then weight(0) => DYNAMIC => DYNAMIC
          input p ~ dirichlet([1, sample(exponential(1))]); each(weight, sortBy(abs, append(sort(p), p))) => ALIGNED => ALIGNED
          d = multinomial(sample(poisson(1)), [1, 1]); function draw() { sample(d) }; each(weight, draw()) => ALIGNED => ALIGNED
          each(weight, sample(dirichlet(if flip() then [1] else [1, 1]))) => DYNAMIC => DYNAMIC
          each(weight, replaceAt(removeAt([1, 2, 3], sample(binomial(1, 0.5))), sample(binomial(1, 0.5)), 0)) => ALIGNED => ALIGNED
          each(weight, removeAt([[1], [1, 2]], sample(binomial(1, 0.5)))[0]) => DYNAMIC => DYNAMIC
          function join(ts) { if length(ts) > 1 then { weight(0); join(removeAt(ts, sample(discreteUniform(0, 1)))) } }; join(range(5)) => ALIGNED => ALIGNED
          m = matExp([[sample(normal(0, 1))]]); each(weight, matMul(transpose(m), m)[0]) => ALIGNED => ALIGNED
          if lookup([{k: 1, on: true, x: flip()}], "k", 1).on then weight(0) => ALIGNED => ALIGNED
          if [true, false][matMul([[sample(binomial(1, 0.5))]], [1])[0]] then weight(0) => DYNAMIC => DYNAMIC
          if lookup([{k: 1, on: true}, {k: 0, on: false}], "k", sample(binomial(1, 0.5))).on then weight(0) => DYNAMIC => DYNAMIC
          if cladsLogLikelihood((), 1, sample(exponential(1)), 0, 0, 0, 0) < 0 then weight(0) => DYNAMIC => DYNAMIC
          k = "b"; if {a: true, b: flip()}[k] then weight(0) => DYNAMIC => DYNAMIC
          """)
  void isPreciseEnough(String text, Verdict.Kind sensitive, Verdict.Kind free) {
    assertThat(Analysis.CONTEXT.run(Programs.compile(text), Set.of()).weights().get(0).kind())
        .isEqualTo(sensitive);
    assertThat(Analysis.ZERO_CFA.run(Programs.compile(text), Set.of()).weights().get(0).kind())
        .isEqualTo(free);
  }

  @Test
  void aGivenInputIsFixed() {
    assertThat(
            Analysis.CONTEXT
                .run(
                    Programs.compile("input p ~ beta(1, 1); if p < 0.5 then weight(0)"),
                    Set.of("p"))
                .warnings())
        .isEmpty();
  }

  @Test
  void explainsAMixedWeight() {
    Verdict verdict =
        Analysis.CONTEXT
            .run(
                Programs.compile("function s() { weight(0) }\ns()\nx = flip()\nif x then s()"),
                Set.of())
            .weights()
            .get(0);
    assertThat(verdict.reason())
        .isEqualTo(
            "the sample at 3:5 -> the branch at 4:1 -> the call at 4:11 -> the weight at 1:16");
    assertThat(verdict.alignedCalls()).extracting(Position::brief).containsExactly("2:1");
    assertThat(verdict.dynamicCalls()).extracting(Position::brief).containsExactly("4:11");
  }

  private static AnalysisResult chain(String body, String use) {
    String helpers =
        IntStream.range(0, 50)
            .mapToObj(
                i -> "function h" + i + "(x) { " + body.replace("next", "h" + (i + 1)) + " }\n")
            .collect(Collectors.joining());
    return Analysis.CONTEXT.run(
        Programs.compile(
            helpers + "function h50(x) { x }\nh0(flip())\nif " + use + " then weight(0)"),
        Set.of());
  }

  @Test
  void aDoublingChainStaysPrecise() {
    assertThat(chain("next(next(x))", "h0(true)").warnings()).isEmpty();
  }

  @Test
  void contextsThatMultiplyAreMergedAndReported() {
    AnalysisResult alignment = chain("next([x]); next({a: x})", "h0(flip()) == 1");
    assertThat(alignment.warnings())
        .anyMatch(warning -> warning.contains("merged"))
        .anyMatch(warning -> warning.contains("no weight is aligned"));
  }

  @Test
  void noDrawChangesAResultThatIsCalledFixed() {
    int fixed = 0;
    for (int seed = 0; seed < 500; seed++) {
      String text = Generator.program(seed) + "\n{v0: v0, v1: v1, v2: v2, v3: v3, v4: v4, v5: v5}";
      Program program = Programs.compile(text);
      AnalysisResult alignment = Analysis.CONTEXT.run(program, Set.of());
      Executable executable = Executable.interpreted(program, PausePlan.NEVER);
      List<Value> results =
          IntStream.range(0, 8).mapToObj(key -> Trace.of(executable, key).result()).toList();
      for (String path : alignment.fixedResults()) {
        assertThat(results.stream().map(result -> Values.show(at(result, path))).distinct())
            .as(path + " of " + text)
            .hasSize(1);
        fixed++;
      }
    }
    assertThat(fixed).isGreaterThan(500);
  }

  private static Value at(Value result, String path) {
    Value part = result;
    for (String name : path.isEmpty() ? new String[0] : path.split("\\.", -1)) {
      part = RecordValue.field(part, name.intern());
    }
    return part;
  }
}
