package org.lockstep.inference.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Marginal;
import org.lockstep.inference.method.Inference;
import org.lockstep.inference.method.MethodChoices;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.testing.Programs;

/** Default chains on posteriors that steps in one value at a time cannot explore. */
class WarmUpTest {
  private static Estimate chains(String method, String text) {
    MethodChoices choices = new MethodChoices();
    choices.method = method;
    choices.particles = method.equals("pmmh") ? 1 : null;
    try (Runner runner = new Runner(2)) {
      return choices
          .plan()
          .prepare(new LoadedModel(Programs.compile(text)).subject())
          .run(1, 4, new Scheduler(runner, Engine.BATCHED, () -> {}), new Inference.Listener() {})
          .estimate();
    }
  }

  /** The chains must be worth 400 draws, so the tolerance is 4.5 standard errors of so many. */
  private static void assertPosterior(Estimate estimate, double mean, double sd) {
    assertThat(estimate.warnings()).isEmpty();
    assertThat(estimate.chains().orElseThrow().mixing("value").effectiveSampleSize())
        .isGreaterThan(400);
    Marginal found = estimate.posterior().numbers().get("value");
    assertThat(found.mean()).isCloseTo(mean, within(4.5 * sd / Math.sqrt(400)));
    assertThat(found.sd()).isCloseTo(sd, within(4.5 * sd / Math.sqrt(400)));
  }

  /**
   * The correlation is -0.999998, the scales are a million apart, and the priors 10,000 times too
   * wide.
   */
  @ParameterizedTest
  @ValueSource(strings = {"mcmc", "pmmh"})
  void aThinRidgeUnderWidePriors(String method) {
    assertPosterior(
        chains(
            method,
            "input a ~ normal(0, 1e4); input b ~ normal(0, 1e10); observe(normal(a + b / 1e6, 0.002), 5); observe(normal(a, 1), 3); a"),
        3,
        1);
  }

  /** Summing x out leaves a likelihood of s that is nearly flat. */
  @Test
  void aMultivariateDrawWhoseCovarianceIsUnknown() {
    assertPosterior(
        chains(
            "mcmc",
            """
            s = sample(lognormal(0, 2))
            x = sample(multivariateNormal([0, 0, 0], [[s, 0.9999 * s, 0], [0.9999 * s, s, 0], [0, 0, s]]))
            observe(normal(x[0] - x[1], 1000), 0)
            log(s)"""),
        0,
        2);
  }

  @Test
  void aSparseDirichlet() {
    assertPosterior(
        chains(
            "mcmc",
            """
            p = sample(dirichlet(repeat(12, function() { 0.001 })))
            weight(30 * log(p[0]) + 10 * log(p[1]))
            p[0]"""),
        30.001 / 40.012,
        Math.sqrt(30.001 * 10.011 / 41.012) / 40.012);
  }

  /** Each coin is tied to a number that is far too precise to move along with it. */
  @Test
  void aHiddenDrawThatIsStuckIsNamedAndOneThatTheDataFixIsNot() {
    assertThat(
            chains(
                    "mcmc",
                    """
                fixed = flip()
                observe(bernoulli(if fixed then 1 else 0), true)
                repeat(6, function() {
                  k = flip()
                  observe(normal(sample(normal(0, 1e3)) + (if k then 500 else -500), 1e-9), 0)
                })
                sample(normal(0, 1))""")
                .warnings())
        .singleElement()
        .asString()
        .startsWith("m.ppl:4:")
        .contains("stuck");
  }
}
