package org.lockstep.inference.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.RunLimits;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.testing.Programs;

/** Chains against exact posteriors. Standard errors come from the spread of independent chains. */
class PmmhTest {
  private static final int CHAINS = 16;

  private static Estimate run(String text, Settings settings, ChainLength length) {
    try (Runner runner = new Runner(1)) {
      return new Estimate(
          new Pmmh(
                  new PmmhTarget(Programs.compile(text), Map.of(), settings),
                  length,
                  value -> value)
              .run(
                  CHAINS,
                  1,
                  new Scheduler(runner, Engine.BATCHED, () -> {}),
                  new ChainListener() {})
              .chains());
    }
  }

  private static Estimate run(String text, Method filter, int particles) {
    return run(text, Settings.of(filter, particles), new ChainLength(1500, 400));
  }

  private static void assertMoments(Estimate estimate, String name, double mean, double variance) {
    double[][] chains = estimate.chains().orElseThrow().draws(name);
    Programs.assertMean(Arrays.stream(chains).mapToDouble(chain -> new Sample(chain).mean()), mean);
    Programs.assertMean(
        Arrays.stream(chains)
            .mapToDouble(
                chain ->
                    Arrays.stream(chain).map(x -> (x - mean) * (x - mean)).average().orElseThrow()),
        variance);
    assertThat(estimate.chains().orElseThrow().mixing(name).effectiveSampleSize())
        .as("the test's power")
        .isGreaterThan(300);
  }

  /** Each observation is normal(m, sqrt 2), and the last latent value is (m + 3) / 2 plus noise. */
  @ParameterizedTest
  @CsvSource({"100, 0, 0.5", "2, 0.9, 3"})
  @Tag("slow")
  void aConjugateModelWithLatentVariables(int particles, double leastNoise, double mostNoise) {
    Estimate estimate =
        run(
            """
        input m ~ normal(0, 1)
        xs = map(function(y) { x = sample(normal(m, 1)); observe(normal(x, 1), y); x }, [1, 2, 3])
        {x: xs[2], m: 2 * m}""",
            Method.ALIGNED,
            particles);
    assertThat(estimate.chains().orElseThrow().noise()).isBetween(leastNoise, mostNoise);
    assertMoments(estimate, "m", 1.2, 0.4);
    assertMoments(estimate, "x", 2.1, 0.6);
    assertMoments(estimate, "result.m", 2.4, 1.6);
  }

  /** Thinning a Poisson count gives gamma(2 + 3, 2/3), and the flips give beta(2 + 2, 2 + 1). */
  @ParameterizedTest
  @EnumSource(names = {"ALIGNED", "ALIVE"})
  @Tag("slow")
  void positiveAndBoundedInputsWhoseParticlesCanAllDie(Method filter) {
    Estimate estimate =
        run(
            """
        input rate ~ gamma(2, 1)
        input p ~ beta(2, 2)
        observe(binomial(sample(poisson(rate)), 0.5), 3)
        each(function(x) { weight(if flip(p) == x then 0 else -inf) }, [true, true, false])""",
            filter,
            6);
    assertMoments(estimate, "rate", 10.0 / 3, 20.0 / 9);
    assertMoments(estimate, "p", 4.0 / 7, 12.0 / 392);
  }

  @Test
  void supportsThatDependOnEarlierInputsAndOtherKindsOfPrior() {
    Estimate estimate =
        run(
            """
        function twice(x) { 2 * x }
        noise = sample(normal(0, 1))
        input a ~ uniform(1, 2)
        input b ~ uniform(0, twice(a))
        input k ~ poisson(3)
        input on ~ bernoulli(0.2)
        input shares ~ dirichlet([1, 2, 3])
        observe(bernoulli(if on then 0.8 else 0.4), true)
        observe(categorical(shares), 0)""",
            Settings.of(Method.ALIGNED, 1),
            new ChainLength(4000, 1000));
    assertMoments(estimate, "a", 1.5, 1.0 / 12);
    assertMoments(estimate, "b", 1.5, 28.0 / 9 - 2.25);
    assertMoments(estimate, "k", 3, 3);
    assertMoments(estimate, "on", 1.0 / 3, 2.0 / 9);
    assertMoments(estimate, "shares[0]", 2.0 / 7, 10.0 / 392);
  }

  @Test
  void warmUpFindsANarrowPosteriorUnderAVaguePrior() {
    Estimate estimate =
        run(
            "input a ~ normal(0, 1000)\ninput b ~ normal(0, 1000)\nobserve(normal(a, 1), 5); observe(normal(a + b, 0.1), 7)",
            Settings.of(Method.ALIGNED, 1),
            ChainLength.DEFAULT);
    assertMoments(estimate, "a", 5, 1);
    assertMoments(estimate, "b", 2, 1.01);
    assertThat(estimate.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
      input x = 1 => leaves no input to infer
      s = sample(exponential(1)); input x ~ normal(0, s) => m.ppl:1:35: the prior of 'x' depends on a sample
      input b ~ bernoulli(0.5); input x ~ (if b then normal(0, 1) else poisson(1)) => the same kind of value
      input x ~ normal(0, 1); weight(-inf) => m.ppl:1:25: every particle has weight -inf
      input x ~ normal(0, 1); weight(log(x)) => (with x=-
      """)
  void refuses(String text, String message) {
    assertThatThrownBy(() -> run(text, Method.ALIGNED, 2)).hasMessageContaining(message);
  }

  @Test
  void aProposalThatReachesALimitIsRejectedWithAWarning() {
    Settings settings =
        new Settings(
            Method.ALIGNED,
            Analysis.CONTEXT,
            1,
            Resampling.DEFAULT,
            new RunLimits(new Limits(100, 100), 100, 100));
    String loop = "input x ~ normal(0, 1)\nfunction f() { f() }\n";
    Estimate estimate = run(loop + "if x > 0 then f()", settings, new ChainLength(30, 0));
    assertThat(estimate.posterior().numbers().get("x").points().quantile(1)).isNegative();
    assertThat(estimate.warnings())
        .anyMatch(warning -> warning.matches("\\d+ proposals reached a limit.*m.ppl:2:10.*"));
    assertThatThrownBy(() -> run(loop + "f()", settings, new ChainLength(30, 0)))
        .hasMessageContaining("seems to loop for ever");
  }
}
