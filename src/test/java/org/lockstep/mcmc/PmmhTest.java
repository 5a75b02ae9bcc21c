package org.lockstep.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.lockstep.analysis.Analysis;
import org.lockstep.engine.Engine;
import org.lockstep.engine.Runner;
import org.lockstep.engine.Scheduler;
import org.lockstep.inference.Caps;
import org.lockstep.inference.Method;
import org.lockstep.inference.Resampling;
import org.lockstep.inference.Sample;
import org.lockstep.inference.Settings;
import org.lockstep.interpreter.Limits;
import org.lockstep.testing.Programs;

/** Chains against exact posteriors. Standard errors come from the spread of independent chains. */
class PmmhTest {
  private static final int CHAINS = 16;

  private static Traces run(String text, Settings settings, Length length) {
    try (Runner runner = new Runner(1)) {
      return Pmmh.run(
          new Target(Programs.compile(text), Map.of(), settings),
          length,
          CHAINS,
          1,
          new Scheduler(runner, Engine.BATCHED, () -> {}),
          new Pmmh.Listener() {});
    }
  }

  private static Traces run(String text, Method filter, int particles) {
    return run(text, Settings.of(filter, particles), new Length(1500, 400));
  }

  private static void assertMoments(Traces traces, String name, double mean, double variance) {
    double[][] chains = traces.values().get(name);
    Programs.assertMean(Arrays.stream(chains).mapToDouble(chain -> new Sample(chain).mean()), mean);
    Programs.assertMean(
        Arrays.stream(chains)
            .mapToDouble(
                chain ->
                    Arrays.stream(chain).map(x -> (x - mean) * (x - mean)).average().orElseThrow()),
        variance);
    assertThat(traces.mixing(name).effectiveSampleSize()).as("the test's power").isGreaterThan(300);
  }

  /** Each observation is normal(m, sqrt 2), and the last latent value is (m + 3) / 2 plus noise. */
  @ParameterizedTest
  @CsvSource({"100, 0, 0.5", "2, 0.9, 3"})
  void aConjugateModelWithLatentVariables(int particles, double leastNoise, double mostNoise) {
    Traces traces =
        run(
            """
        input m ~ normal(0, 1)
        xs = map(function(y) { x = sample(normal(m, 1)); observe(normal(x, 1), y); x }, [1, 2, 3])
        {x: xs[2], m: 2 * m}""",
            Method.ALIGNED,
            particles);
    assertThat(traces.noise()).isBetween(leastNoise, mostNoise);
    assertMoments(traces, "m", 1.2, 0.4);
    assertMoments(traces, "x", 2.1, 0.6);
    assertMoments(traces, "result.m", 2.4, 1.6);
  }

  /** Thinning a Poisson count gives gamma(2 + 3, 2/3), and the flips give beta(2 + 2, 2 + 1). */
  @ParameterizedTest
  @EnumSource(names = {"ALIGNED", "ALIVE"})
  void positiveAndBoundedInputsWhoseParticlesCanAllDie(Method filter) {
    Traces traces =
        run(
            """
        input rate ~ gamma(2, 1)
        input p ~ beta(2, 2)
        observe(binomial(sample(poisson(rate)), 0.5), 3)
        each(function(x) { weight(if flip(p) == x then 0 else -inf) }, [true, true, false])""",
            filter,
            6);
    assertMoments(traces, "rate", 10.0 / 3, 20.0 / 9);
    assertMoments(traces, "p", 4.0 / 7, 12.0 / 392);
  }

  @Test
  void supportsThatDependOnEarlierInputsAndOtherKindsOfPrior() {
    Traces traces =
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
            Method.ALIGNED,
            1);
    assertMoments(traces, "a", 1.5, 1.0 / 12);
    assertMoments(traces, "b", 1.5, 28.0 / 9 - 2.25);
    assertMoments(traces, "k", 3, 3);
    assertMoments(traces, "on", 1.0 / 3, 2.0 / 9);
    assertMoments(traces, "shares[0]", 2.0 / 7, 10.0 / 392);
  }

  @Test
  void warmUpFindsANarrowPosteriorUnderAVaguePrior() {
    Traces traces =
        run(
            "input a ~ normal(0, 1000)\ninput b ~ normal(0, 1000)\nobserve(normal(a, 1), 5); observe(normal(a + b, 0.1), 7)",
            Settings.of(Method.ALIGNED, 1),
            Length.DEFAULT);
    assertMoments(traces, "a", 5, 1);
    assertMoments(traces, "b", 2, 1.01);
    assertThat(traces.warnings(1)).isEmpty();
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
            new Caps(new Limits(100, 100), 100, 100));
    String loop = "input x ~ normal(0, 1)\nfunction f() { f() }\n";
    Traces traces = run(loop + "if x > 0 then f()", settings, new Length(30, 0));
    assertThat(traces.marginals().get("x").points().quantile(1)).isNegative();
    assertThat(traces.warnings(1))
        .anyMatch(warning -> warning.matches("\\d+ proposals reached a limit.*m.ppl:2:10.*"));
    assertThatThrownBy(() -> run(loop + "f()", settings, new Length(30, 0)))
        .hasMessageContaining("seems to loop for ever");
  }
}
