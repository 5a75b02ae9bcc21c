package org.lockstep.inference.metropolis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.inference.estimate.Quantities;
import org.lockstep.inference.mcmc.ChainLength;
import org.lockstep.inference.mcmc.Mcmc;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.support.Source;
import org.lockstep.testing.Programs;

/** Chains against exact answers. Each check takes its standard error from independent chains. */
class SamplerTest {
  private static final int CHAINS = 40;

  private static Job job(Program program, Map<String, Value> inputs) {
    return new Mcmc(
            program, inputs, Settings.of(Method.ALIGNED, 0), ChainLength.DEFAULT, value -> value)
        .job();
  }

  private static Job job(String text) {
    return job(Programs.compile(text), Map.of());
  }

  private static MetropolisSampler sampler(Job job, int chain) {
    return new MetropolisSampler(
        job,
        RandomStream.derive(1, chain),
        (accepted, limit) -> assertThat(limit).isNull(),
        () -> false);
  }

  /**
   * By chain, the results after a warm-up that is a quarter as long. Each iteration makes every
   * kind of move.
   */
  private static List<List<Value>> results(Job job, int sweeps) {
    List<List<Value>> chains = new ArrayList<>();
    for (int chain = 0; chain < CHAINS; chain++) {
      MetropolisSampler sampler = sampler(job, chain);
      List<Value> results = new ArrayList<>();
      DrawCloud visited =
          new DrawCloud(DrawLayout.of(sampler.state(), false), DrawCloud.QUICK_FORMS);
      for (int sweep = -sweeps / 4; sweep < sweeps; sweep++) {
        if (sweep < 0) {
          visited.add(sampler.state(), sampler.random());
        } else if (sweep == 0) {
          sampler.kernel().use(JointProposals.fit(visited));
        }
        sampler.iterate(sweep < 0);
        results.add(sampler.state().result());
      }
      chains.add(results.subList(sweeps / 4, results.size()));
    }
    return chains;
  }

  private static void assertMean(
      List<List<Value>> chains, ToDoubleFunction<Value> figure, double exact) {
    Programs.assertMean(
        chains.stream()
            .mapToDouble(chain -> chain.stream().mapToDouble(figure).average().orElseThrow()),
        exact);
  }

  /**
   * Coins with the usual chances, made of draws that joint steps, carrying and a Dirichlet's own
   * moves work on.
   */
  private static final String CONTINUOUS_COINS =
      """
      function coin(p) {
        s = sample(lognormal(0, 1))
        if sample(dirichlet([0.3, 0.6]))[0] < 0.5 then sample(exponential(s)) * s < -log1p(-p) else sample(uniform(0, s)) < p * s
      }
      function first() { s = sample(gamma(2, 1)); sample(exponential(s)) * s < log(2) }
      """;

  /** Some 150 checks each, so all pass by chance about 99 times in 100. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void generatedProgramsAgreeWithEnumeration(boolean continuous) {
    int checks = 0;
    for (int seed = 0; seed < 40; seed++) {
      String plain = DiscretePrograms.program(seed);
      String text =
          continuous
              ? CONTINUOUS_COINS + plain.replace("flip()", "first()").replace("flip(", "coin(")
              : plain;
      Program program = Programs.compile(text);
      Map<Value, Double> exact = Enumeration.posterior(Programs.compile(plain));
      if (exact.isEmpty()) {
        continue;
      }
      List<List<Value>> chains = results(job(program, Map.of()), 120);
      assertThat(exact.keySet())
          .as(text)
          .containsAll(chains.stream().flatMap(List::stream).collect(Collectors.toSet()));
      for (int item = 0; item < 4; item++) {
        int index = item;
        ToDoubleFunction<Value> figure = result -> Values.numbers(result)[index];
        double mean =
            exact.entrySet().stream()
                .mapToDouble(entry -> entry.getValue() * figure.applyAsDouble(entry.getKey()))
                .sum();
        assertThatCode(() -> assertMean(chains, figure, mean)).as(text).doesNotThrowAnyException();
        checks++;
      }
    }
    assertThat(checks).isGreaterThan(140);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a real number      | x = sample(normal(0, 1)); observe(normal(x, 0.5), 5); x | 4
          a positive number  | x = sample(gamma(2, 1)); observe(poisson(x), 12); x | 7
          a bounded number   | x = sample(uniform(2, 4)); observe(binomial(10, x / 2 - 1), 10); x | 3.833333333
          proportions        | p = sample(dirichlet([1, 2, 1])); observe(multinomial(8, p), [8, 0, 0]); p[0] | 0.75
          correlated numbers | x = sample(multivariateNormal([0, 0], [[1, 0.8], [0.8, 1]])); observe(normal(x[0], 0.5), 5); x[1] | 3.2
          a count            | n = sample(poisson(3)); weight(n * log(4)); n | 12
          a list of counts   | n = sample(multinomial(10, [1, 1, 2])); weight(n[0] * log(9)); n[0] | 7.5
          a hierarchy        | m = sample(normal(0, 1)); each(function(y) { observe(normal(sample(normal(m, 1)), 1), y) }, [3, 4, 5, 6]); m | 3
          a funnel           | s = sample(lognormal(0, 1)); repeat(4, function() { sample(normal(0, s)) }); log(s) > 1 | 0.158655254
          carried families   | s = sample(uniform(1, 3)); sample(exponential(s)) + sample(gamma(2, s)) + sample(uniform(s, 3 * s)) + log(sample(lognormal(s, s))) | 10.549306144
          carried tails      | s = sample(uniform(1, 3)); abs(sample(cauchy(s, s)) - s) < s && sample(studentT(3, s, s)) > s && sample(laplace(s, s)) < s | 0.125
          a changing shape   | a = sample(uniform(1, 5)); sample(gamma(a, a)) | 10.333333333
          a changing support | t = sample(gamma(2, 1)); x = sample(uniform(0, t)); weight(-x); t | 1.5
          separate supports  | b = flip(); x = sample(if b then uniform(0, 1) else uniform(2, 3)); weight(log(x)); b | 0.166666667
          count or number    | b = flip(); x = sample(if b then poisson(1) else exponential(1)); weight(log(1 + x * x)); b | 0.5
          a point mass       | b = flip(0.3); x = sample(normal(0, if b then 0 else 1)); observe(normal(x, 1), 0); b | 0.377370478
          a changing length  | n = sample(poisson(2)); each(function(i) { weight(log(sample(uniform(0, 3)))) }, range(n)); n | 3
          tied Booleans      | a = flip(0.3); b = flip(); if a != b then weight(-inf); a | 0.3
          a draw in a fix    | f = fix(function(self) { k = flip(); function(n) { if n == 0 then k else self(0) } }); observe(bernoulli(if f(0) then 0.9 else 0.1), true); flip(); f(1) | 0.9
          draws that vanish  | sample(gamma(0.001, 1)) < 1e-100 | 0.794786215
          vanished and kept  | b = flip(); sample(gamma(if b then 0.0001 else 0.001, 1)); b | 0.5
          a remote failure   | s = sample(normal(10, 1)); sample(normal(0, s)); s | 10
          sparse proportions | p = sample(dirichlet([0.001, 0.002, 0.001])); weight(log(1 + 3 * p[0])); p[0] | 0.570148
          seen proportions   | p = sample(dirichlet(repeat(9, function() { 0.001 }))); weight(3 * log(p[0]) + log(p[1])); p[0] | 0.748566
          an upper end       | x = sample(truncated(normal(0, 1), -inf, 0)); weight(log(-x)); x | -1.253314137
          a moving spread    | s = sample(uniform(1, 3)); x = sample(multivariateNormal([s, 0], [[s, 1], [1, 2 * s]])); weight(log(x[1] * x[1])); x[0] | 2.166666667
          a tree             | t = sample(coalescent(["a", "b", "c"], 2)); weight(-5 * t.age); t.age | 0.233766234
          two modes          | x = sample(normal(0, 2)); weight(log(x * x * if x > 0 then 3 else 1)); x > 0 | 0.75
          """)
  void agreesWithTheExactMean(String name, String text, double exact) {
    assertMean(results(job(text), 400), Quantities::number, exact);
  }

  @Test
  void simulatedExtinctionAgreesWithTheClosedForm() {
    // With the birth rate fixed, the closed form's integral over the turnover is the answer.
    Map<String, Value> inputs =
        new HashMap<>(
            Map.of(
                "tree",
                Programs.data(new Source("t.nwk", "((a:1,b:1):2,c:3);")),
                "lambda",
                Value.Num.of(0.4)));
    Job simulated = job(Programs.bundled("crbd"), inputs);
    inputs.put("epsilon", Value.Num.of(0));
    Job exact = job(Programs.bundled("crbd-analytic"), inputs);
    double mass = 0;
    double moment = 0;
    for (int i = 0; i < 50; i++) {
      double epsilon = (i + 0.5) / 50;
      inputs.put("epsilon", Value.Num.of(epsilon));
      double likelihood = Math.exp(sampler(exact.given(inputs), 0).state().logWeight());
      mass += likelihood;
      moment += likelihood * epsilon;
    }
    assertMean(
        results(simulated, 200),
        result -> Values.number(RecordValue.field(result, "epsilon")),
        moment / mass);
  }

  @Test
  void aStartIsFoundWhereNoRunFromThePriorWouldLive() {
    Job job =
        job(
            "sum(repeat(200, function() { a = flip(); b = flip(); if !(a && b) then weight(-inf); 1 }))");
    assertThat(sampler(job, 0).state().result()).isEqualTo(Value.Num.of(200));
  }

  @Test
  void withNoStartTheErrorSaysWhereTheParticlesDied() {
    Job job =
        job(
            "x = sample(normal(0, 1))\nif x < 0 then weight(-inf)\ny = flip()\nobserve(uniform(0, 1), -x)\ny");
    assertThatThrownBy(() -> sampler(job, 0).state())
        .hasMessageStartingWith("m.ppl:4:1: no chain can start");
  }

  @Test
  void aStepResumesAtItsDrawAndStopsOnceTheChangeIsForgotten() {
    Job job = job("each(function(i) { weight(sample(normal(0, 1))) }, range(100)); 0");
    DrawStepper stepper = new DrawStepper(job, 1, () -> false);
    Execution execution = InitialExecution.find(stepper);
    List<RecordedDraw> before = List.copyOf(execution.choices);
    Rerun rerun = new Rerun(stepper, execution, 50, 0, false, 1);
    assertThat(rerun.run(Value.Num.of(7), 0, 0))
        .isEqualTo(7 - Values.number(before.get(50).value()));
    rerun.accept();
    assertThat(IntStream.range(0, 100).filter(i -> !execution.choices.get(i).equals(before.get(i))))
        .containsExactly(50);
  }

  @Test
  void anAlignedDrawKeepsItsValueWhenTheDrawsBeforeItChangeInNumber() {
    DrawStepper stepper =
        new DrawStepper(
            job("n = sample(poisson(1)); repeat(n, function() { flip() }); sample(normal(n, 1))"),
            1,
            () -> false);
    Execution execution = InitialExecution.find(stepper);
    Value before = execution.result();
    Rerun rerun = new Rerun(stepper, execution, 0, 0, false, 1);
    assertThat(rerun.run(Value.Num.of(30), 0, 0)).isFinite();
    rerun.accept();
    assertThat(execution.choices).hasSize(32);
    assertThat(execution.result()).isEqualTo(before);
  }
}
