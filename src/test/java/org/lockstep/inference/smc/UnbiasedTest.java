package org.lockstep.inference.smc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.testing.Programs;

/** Every method, resampler and threshold against exact answers, where bias would be largest. */
class UnbiasedTest {
  /** Each round is reached with probability 1/2, survived with 4/5, and weighs 1/2. */
  private static final String DEATHS =
      """
      function go() { if flip() then { weight(if flip(0.8) then log(0.5) else -inf); go() } }
      go(); weight(0); go()""";

  /** The first draw decides every later weight, so a wrong choice of ancestors shows. */
  private static final String MEMORY =
      """
      x = flip(0.3)
      repeat(3, function() { weight(if flip(if x then 0.9 else 0.6) then log(if x then 2 else 1) else -inf) })
      x""";

  private static final double WITH_X = 0.3 * Math.pow(1.8, 3);
  private static final double WITHOUT_X = 0.7 * Math.pow(0.6, 3);

  static Stream<Settings> combinations() {
    return Arrays.stream(Method.values())
        .flatMap(
            method ->
                Arrays.stream(Resampler.values())
                    .flatMap(
                        resampler ->
                            Stream.of(1.0, 0.7, 0.0)
                                .flatMap(
                                    threshold ->
                                        Stream.of(1, 2, 5)
                                            .map(
                                                n ->
                                                    new Settings(
                                                        method,
                                                        Analysis.CONTEXT,
                                                        n,
                                                        new Resampling(resampler, threshold),
                                                        RunLimits.DEFAULT)))))
        .distinct();
  }

  private static List<RunOutcome> runs(String text, Settings settings) {
    return Programs.replicates(Job.prepare(Programs.compile(text), Map.of(), settings), 10_000);
  }

  @ParameterizedTest
  @MethodSource("combinations")
  @Tag("slow")
  void evidenceAndWeightedDrawsAreUnbiased(Settings settings) {
    List<RunOutcome> deaths = runs(DEATHS, settings);
    Programs.assertEvidence(deaths, 2 * Math.log(0.5 / (1 - 0.2)));
    if (settings.particles() <= 2) {
      assertThat(deaths.stream().anyMatch(RunOutcome::allDied))
          .isEqualTo(settings.method() != Method.ALIVE);
    }
    List<RunOutcome> memory = runs(MEMORY, settings);
    Programs.assertEvidence(memory, Math.log(WITH_X + WITHOUT_X));
    Programs.assertMean(
        memory.stream()
            .mapToDouble(
                run ->
                    run.allDied() ? 0 : Math.exp(run.logEvidence()) * Programs.value(run).mean()),
        WITH_X);
  }

  @Test
  void aThresholdResamplesOnlyBelowIt() {
    Job job =
        Programs.job(
            "repeat(20, function() { weight(sample(normal(0, 0.4))) })",
            Method.ALIGNED,
            600,
            new Resampling(Resampler.SYSTEMATIC, 0.5));
    List<RunOutcome.Step> pauses = new Smc(job, 1, 0).runSequentially().steps().subList(0, 20);
    assertThat(pauses)
        .anyMatch(step -> step.effectiveSampleSize() < 300)
        .anyMatch(step -> step.effectiveSampleSize() >= 300);
    int before = 600;
    for (RunOutcome.Step step : pauses) {
      assertThat(step.ancestors() < before).isEqualTo(step.effectiveSampleSize() < 300);
      before = step.ancestors();
    }
  }

  @Test
  void theAliveFiltersCapNamesTheLine() {
    Job job = Programs.job("weight(0)\nif flip() then weight(0)\nweight(-inf)", Method.ALIVE, 10);
    assertThatThrownBy(() -> new Smc(job, 1, 0).runSequentially())
        .hasMessageStartingWith("m.ppl:3:1: particles keep dying")
        .hasMessageContaining("100,000");
  }
}
