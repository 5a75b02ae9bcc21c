package org.lockstep.inference.tempering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.method.Findings;
import org.lockstep.inference.method.Inference;
import org.lockstep.inference.method.MethodChoices;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.testing.Programs;

/** Tempering and its guide against exact answers, at sizes where a bias would be largest. */
class TemperingTest {
  /**
   * The exact values are in closed form. No weight has a heavy tail, which would void the standard
   * errors.
   */
  private static final String MODELS =
      """
      a narrow posterior | x = sample(normal(0, 3)); observe(normal(x, 0.1), 1); x | -2.073600 | 0.998890
      a hierarchy        | m = sample(normal(0, 1)); each(function(y) { observe(normal(sample(normal(m, 1)), 0.5), y) }, [1, 2]); m | -3.431084 | 0.923077
      clamped draws      | r = sample(gamma(0.001, 1000)); observe(poisson(r), 0); r < 1e-300 | -0.006909 | 0.501477
      discrete draws     | b = flip(0.3); n = sample(poisson(2)); weight(n * log(if b then 2 else 0.5)); b | 0.905930 | 0.895921
      a changing family  | b = flip(); x = sample(if b then poisson(1) else exponential(1)); weight(-3 * x); b | -1.144669 | 0.607325
      a changing count   | n = sample(poisson(4)); each(function(i) { weight(4 * log(sample(uniform(0, 1)))) }, range(n)); n | -3.2 | 0.8
      weak data          | a = sample(gamma(2, 1)); b = sample(truncated(cauchy(0, 1), 0, 1)); weight(-a + log(1 + b * b)); a | -1.144730 | 1
      deaths             | x = sample(normal(0, 1)); weight(if x > 0 then -5 * x * x else -inf); x | -1.892095 | 0.240571
      """;

  static Stream<Arguments> models() {
    return MODELS.lines().map(line -> Arguments.of((Object[]) line.split(" *\\| *", -1)));
  }

  private static void assertUnbiased(List<RunOutcome> runs, double logEvidence, double mean) {
    Programs.assertEvidence(runs, logEvidence);
    Programs.assertMean(
        runs.stream()
            .mapToDouble(
                run ->
                    run.allDied()
                        ? 0
                        : Math.exp(run.logEvidence() - logEvidence) * Programs.value(run).mean()),
        mean);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void temperedRunsOfThreeParticlesAreUnbiased(
      String name, String text, double logEvidence, double mean) {
    assertUnbiased(
        Programs.replicates(Programs.job(text, Method.TEMPERED, 3), 6000), logEvidence, mean);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void theGuideOfAPilotIsUnbiased(String name, String text, double logEvidence, double mean) {
    Job job = Programs.job(text, Method.TEMPERED, 10);
    for (boolean isSlow : List.of(false, true)) {
      ExecutionGuide guide =
          ExecutionGuide.of(
              job,
              Programs.pilot(job).states(),
              new ModelShape(1, false, false, false, isSlow ? 100_000 : 1));
      assertUnbiased(Programs.replicates(job.movedBy(guide), 2000), logEvidence, mean);
    }
  }

  private static Findings infer(
      String text, Consumer<MethodChoices> choose, Engine engine, int threads) {
    MethodChoices choices = new MethodChoices();
    choose.accept(choices);
    try (Runner runner = new Runner(threads)) {
      return choices
          .plan()
          .prepare(new LoadedModel(Programs.compile(text)).subject())
          .run(1, 1, new Scheduler(runner, engine, () -> {}), new Inference.Listener() {});
    }
  }

  @Test
  void aSeedHasOneAnswerOnAnyEngineAndThreads() {
    String text =
        "n = sample(poisson(3)); observe(normal(sum(repeat(n, function() { sample(normal(0, 1)) })), 0.1), 4); n";
    Consumer<MethodChoices> tempered =
        choices -> {
          choices.method = "tempered";
          choices.particles = 600;
        };
    Findings actors = infer(text, tempered, Engine.ACTORS, 3);
    Findings batched = infer(text, tempered, Engine.BATCHED, 1);
    assertThat(actors.steps()).hasSizeGreaterThan(3).isEqualTo(batched.steps());
    assertThat(actors.estimate().evidence().log()).isEqualTo(batched.estimate().evidence().log());
  }

  /**
   * Each of five signs is free. No guide has so many components, and the prior's share finds none.
   */
  private static final String MANY_MODES =
      IntStream.range(0, 5)
          .mapToObj(
              i ->
                  "input x# ~ normal(0, 2); observe(normal(abs(x#), 0.001), 2)\n"
                      .replace("#", "" + i))
          .collect(Collectors.joining());

  private static final double MANY_MODES_EXACT = 5 * (-0.5 - Math.log(2 * Math.PI) / 2);

  @Test
  @Tag("slow")
  void aSearchFindsTheModesThatAGuideMisses() {
    Estimate estimate =
        infer(MANY_MODES, choices -> choices.precision = 0.15, Engine.BATCHED, 2).estimate();
    assertThat(estimate.precisionReached()).isTrue();
    assertThat(estimate.evidence().log()).isCloseTo(MANY_MODES_EXACT, within(4.5 * 0.15));
  }

  @Test
  @Tag("slow")
  void aGuideThatTheUserChoseIsCheckedToo() {
    Estimate estimate =
        infer(
                MANY_MODES,
                choices -> {
                  choices.precision = 0.15;
                  choices.guide = MethodChoices.Guiding.LEARNED;
                },
                Engine.BATCHED,
                2)
            .estimate();
    assertThat(estimate.precisionReached()).isFalse();
    assertThat(estimate.warnings())
        .anyMatch(
            warning -> warning.contains("had missed") && warning.contains("--method tempered"));
  }

  /** With seventy more draws, tempering is no check. */
  @Test
  @Tag("slow")
  void aSecondGuideChecksTheFirst() {
    String text = MANY_MODES.replace("0.001", "0.02") + "repeat(70, function() { flip() })";
    Estimate estimate =
        infer(
                text,
                choices -> {
                  choices.precision = 0.05;
                  choices.guide = MethodChoices.Guiding.LEARNED;
                },
                Engine.BATCHED,
                2)
            .estimate();
    assertThat(estimate.precisionReached()).isFalse();
    assertThat(estimate.warnings()).anyMatch(warning -> warning.contains("a second guide"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"importance", "tempered", "pmmh", "mcmc"})
  void aPriorThatFightsTheDataIsNamedUnderEveryMethod(String method) {
    Consumer<MethodChoices> choose =
        choices -> {
          choices.method = method;
          choices.particles =
              method.equals("importance") ? 100_000 : method.equals("tempered") ? 200 : 1;
        };
    String text =
        "input small ~ uniform(0, 1000); input rate ~ exponential(1); observe(normal(rate, 1), 10)\n";
    // The first lies in its prior's lowest thousandth, where that is no thinner than elsewhere.
    String calm = method.equals("importance") ? "" : "observe(exponential(10), small)\n";
    assertThat(infer(text + calm + "1", choose, Engine.BATCHED, 2).estimate().warnings())
        .filteredOn(warning -> warning.contains("of its prior"))
        .singleElement()
        .asString()
        .contains("'rate'", "upper tail");
  }
}
