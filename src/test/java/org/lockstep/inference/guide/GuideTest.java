package org.lockstep.inference.guide;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.density.MultivariateT;
import org.lockstep.inference.density.StudentMixture;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.method.Inference;
import org.lockstep.inference.method.MethodChoices;
import org.lockstep.inference.prior.Priors;
import org.lockstep.inference.smc.Guide;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.testing.Programs;

/** Guided runs against exact answers, at sizes where a bias would be largest. */
class GuideTest {
  /**
   * Every kind of coordinate, with a dependent prior, deaths, and an input that decides the control
   * flow.
   */
  private static final String MIXED =
      """
      input rate ~ gamma(2, 1)
      input k ~ poisson(rate)
      input on ~ bernoulli(0.3)
      input p ~ dirichlet([1, 2])
      observe(binomial(k, 0.5), 1)
      if on then weight(log(2))
      weight(if flip(p[0]) then 0 else -inf)
      input late ~ uniform(0, 2)
      weight(log(late))
      on""";

  /**
   * A thinned count is negative binomial, with chance 8/27 of being 1. The other factors are means.
   */
  private static final double EXACT = Math.log(8.0 / 27 * 1.3 / 3);

  private static Job guided(
      String text, Method method, int particles, double[] centre, double width, int barriers) {
    Program program = Programs.compile(text);
    Job job = Job.prepare(program, Map.of(), Settings.of(method, particles));
    MultivariateT unit = MultivariateT.around(List.of(new double[centre.length]));
    Guide guide =
        new LearnedGuide(
            new Priors(program, Map.of(), Limits.DEFAULT),
            program.inputs().stream().map(Term.Input::name).toList(),
            StudentMixture.of(unit.moved(centre, width)),
            -1,
            barriers,
            false);
    return job.with(job.settings(), guide);
  }

  /**
   * The second guide is far too narrow and in the wrong place, and the counts of barriers are wrong
   * too.
   */
  @ParameterizedTest
  @CsvSource({
    "ALIGNED, 0.5, 1, 3",
    "ALIGNED, 3, 0.1, 1",
    "ALIVE, 0.5, 1, 3",
    "ALIVE, 3, 0.1, 9",
    "IMPORTANCE, 0.5, 1, 0",
    "IMPORTANCE, 3, 0.1, 0"
  })
  @Tag("slow")
  void anyGuideIsUnbiased(Method method, double centre, double width, int barriers) {
    List<RunOutcome> runs =
        Programs.replicates(
            guided(
                MIXED,
                method,
                3,
                new double[] {centre, centre, centre, centre, centre},
                width,
                barriers),
            20_000);
    Programs.assertEvidence(runs, EXACT);
    Programs.assertMean(
        runs.stream()
            .mapToDouble(
                run ->
                    run.allDied()
                        ? 0
                        : Math.exp(run.logEvidence() - EXACT) * Programs.value(run).mean()),
        0.6 / 1.3);
  }

  /** This prior has room for three numbers, and half of its draws round to its ends. */
  @Test
  void thePriorCoversValuesThatHaveNoCoordinates() {
    String text = "input x ~ uniform(1, 1 + 4.5e-16)\nweight(0)";
    Job job = guided(text, Method.ALIGNED, 10, new double[] {0}, 1, 1);
    RandomStream random = new RandomStream(1);
    Programs.assertMean(
        DoubleStream.generate(
                () -> {
                  Guide.Start start = job.guide().draw(random);
                  return start.coordinates().length == 0 ? Math.exp(start.logCorrection()) : 0;
                })
            .limit(20_000),
        0.5);
  }

  /** Half of the first prior is clamped to one number, and a quarter of the second at each end. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          input r ~ gamma(0.001, 1000); observe(poisson(r), 0) => -0.006908755
          input p ~ beta(0.02, 0.02); weight(log(p)) => -0.693147181
          input p ~ dirichlet([0.001, 0.002, 0.001]); weight(log(p[0])) => -1.386294361
          input v ~ inverseGamma(0.001, 0.001); weight(-1 / v) => -0.006908755
          """)
  void aClampedDrawIsAPointMass(String text, double exact) {
    Programs.assertEvidence(infer(text, "importance", 1000, 30).logEvidences().values(), exact);
  }

  private static Estimate infer(String text, String method, int particles, int runs) {
    MethodChoices choices = new MethodChoices();
    choices.method = method;
    choices.particles = particles;
    choices.guide = MethodChoices.Guiding.LEARNED;
    try (Runner runner = new Runner(2)) {
      return choices
          .plan()
          .prepare(new LoadedModel(Programs.compile(text)).subject())
          .run(
              1, runs, new Scheduler(runner, Engine.BATCHED, () -> {}), new Inference.Listener() {})
          .estimate();
    }
  }

  /** With draws from the prior, none of these could meet the check's bound on its own tolerance. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          input a ~ normal(0, 100); input b ~ normal(0, 100); observe(normal(a + b, 0.001), 30); observe(normal(a - b, 0.1), 10) => importance => -11.766365
          input m ~ normal(0, 1e4); repeat(4, function() { observe(normal(sample(normal(m, 1)), 1), 0) }) => alive => -14.618963
          input m ~ normal(0, 1); observe(normal(m, 0.01), 30) => aligned => -450.873993
          input l ~ normal(0, 1000); observe(poisson(exp(l)), 3) => aligned => -8.925307
          input x ~ multivariateNormal([0, 0], [[1e4, 0], [0, 1e4]]); input n ~ multinomial(4, [1, 1]); each(function(i) { observe(normal(x[i], 0.1), n[i] - n[i]) }, [0, 1]) => aligned => -11.048218
          """)
  void pilotsFindANarrowOrDistantPosterior(String text, String method, double exact) {
    Programs.assertEvidence(infer(text, method, 50, 100).logEvidences().values(), exact);
  }

  @Test
  void theCorrectionIsSpreadOverTheBarriers() {
    String text =
        "input m ~ normal(0, 1)\nrepeat(200, function() { observe(normal(m, 1), 0.5) })\nm";
    Estimate estimate = infer(text, "aligned", 500, 10);
    Programs.assertEvidence(
        estimate.logEvidences().values(),
        -100 * Math.log(2 * Math.PI) - Math.log(201) / 2 - 25.0 / 201);
    // Added at the start, it would leave a few dozen of each run's values.
    assertThat(estimate.posterior().numbers().get("value").worth()).isGreaterThan(10 * 200);
  }

  @Test
  void aFitFollowsTwoModes() {
    RandomStream random = new RandomStream(1);
    List<double[]> points =
        IntStream.range(0, 400)
            .mapToObj(i -> new double[] {random.normal() + (i % 2 == 0 ? 20 : -20)})
            .toList();
    StudentMixture fit = StudentMixture.fit(points);
    assertThat(fit.logDensity(new double[] {20}) - fit.logDensity(new double[] {0}))
        .isGreaterThan(5);
  }
}
