package org.lockstep.inference.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.language.syntax.Frontend;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.support.Source;
import org.lockstep.support.Workspace;

class PrecisionSearchTest {
  /** A solver that takes some steps, and is too high by an error that depends on its fineness. */
  private record Rough(
      DoubleUnaryOperator error, long steps, boolean corrects, AtomicLong calls, AtomicLong audits)
      implements Extension.Approximate {
    Rough(DoubleUnaryOperator error, long steps) {
      this(error, steps, false);
    }

    Rough(DoubleUnaryOperator error, long steps, boolean corrects) {
      this(error, steps, corrects, new AtomicLong(), new AtomicLong());
    }

    @Override
    public String name() {
      return "rough";
    }

    @Override
    public int arity() {
      return 1;
    }

    @Override
    public Value apply(List<Value> arguments, Meter meter) {
      calls.incrementAndGet();
      meter.spend(steps);
      return new Value.Num(Values.number(arguments.get(0)) + error.applyAsDouble(meter.fineness()));
    }

    @Override
    public Audit audit(List<Call> checked, Meter meter) {
      double now = error.applyAsDouble(meter.fineness());
      audits.incrementAndGet();
      return new Audit(
          now, corrects ? error.applyAsDouble(1.4 * meter.fineness()) - now : 0, true, List.of());
    }
  }

  private static Estimate search(String text, double solversError) {
    return search(text, new Rough(fineness -> solversError, 0), 1);
  }

  private static Estimate search(String text, Rough solver, long seed) {
    MethodChoices choices = new MethodChoices();
    choices.precision = 0.05;
    Program program =
        Frontend.compile(new Source("m.ppl", text), Workspace.onDisk(), List.of(solver));
    try (Runner runner = new Runner(2)) {
      return choices
          .plan()
          .prepare(new BoundModel(program, Map.of(), value -> value))
          .run(
              seed, 1, new Scheduler(runner, Engine.BATCHED, () -> {}), new Inference.Listener() {})
          .estimate();
    }
  }

  @Test
  void aSolversErrorIsPartOfTheStandardError() {
    Estimate estimate = search("input x ~ normal(0, 1); weight(rough(-x * x))", 0.04);
    assertThat(estimate.precisionReached()).isTrue();
    assertThat(estimate.evidence().standardError()).isBetween(0.04, 0.05);
  }

  private static final String NOISY_MODEL =
      "weight(rough(0)); repeat(36, function() { if flip(0.9) then weight(-sample(uniform(40, 50))); weight(0) })";

  /** The solver's error leaves so little for chance that the runs must grow after its audit. */
  @Test
  void largerRunsThatAgreeAreNotAuditedAgain() {
    Rough solver = new Rough(fineness -> 0.044, 0);
    Estimate estimate = search(NOISY_MODEL, solver, 1);
    assertThat(estimate.precisionReached()).isTrue();
    assertThat(estimate.evidence().log()).isCloseTo(36 * Math.log(0.1), within(3 * 0.05));
    assertThat(solver.audits).hasValue(1);
  }

  /** As if the larger runs had found a part of the posterior in which the solver is far off. */
  @Test
  @Tag("slow")
  void largerRunsThatDisagreeAreAuditedAgain() {
    AtomicLong audits = new AtomicLong();
    Rough solver =
        new Rough(fineness -> audits.get() == 0 ? 0.044 : 1, 0, false, new AtomicLong(), audits);
    Estimate estimate = search(NOISY_MODEL, solver, 1);
    assertThat(estimate.precisionReached()).isFalse();
    assertThat(estimate.evidence().standardError()).isGreaterThan(1);
  }

  @Test
  void aSolversErrorAboveTheTargetIsNamed() {
    Estimate estimate = search("input x ~ normal(0, 1); weight(rough(-x * x))", 0.07);
    assertThat(estimate.precisionReached()).isFalse();
    assertThat(estimate.warnings())
        .singleElement()
        .asString()
        .contains("grid alone has an error of about 0.07");
  }

  @Test
  void aGridIsRefinedUntilItsErrorLeavesRoomForThePrecision() {
    Estimate estimate =
        search(
            "input x ~ normal(0, 1); weight(rough(-x * x))",
            new Rough(fineness -> 1 / Math.pow(fineness, 4), 0),
            1);

    assertThat(estimate.precisionReached()).isTrue();
    assertThat(estimate.evidence().log()).isCloseTo(-Math.log(3) / 2, within(3 * 0.05));
  }

  @Test
  void whatAFinerGridAddsIsAddedToTheEvidence() {
    Rough solver = new Rough(fineness -> fineness > 1 ? 0.01 : 0.5, 0, true);
    Estimate estimate = search("input x ~ normal(0, 1); weight(rough(-x * x))", solver, 1);

    assertThat(estimate.precisionReached()).isTrue();
    assertThat(estimate.evidence().log()).isCloseTo(-Math.log(3) / 2, within(3 * 0.05));
  }

  @Test
  void aPilotsRoughAnswersTakeNoPartInTheEstimate() {
    Estimate estimate =
        search(
            "input x ~ normal(0, 1); weight(rough(-x * x))",
            new Rough(fineness -> fineness < 1 ? -5 : 0, 1_000_000),
            1);

    assertThat(estimate.precisionReached()).isTrue();
    assertThat(estimate.evidence().log()).isCloseTo(-Math.log(3) / 2, within(3 * 0.05));
  }

  private static final String SLOW_MODEL =
      """
      function seen(value, mean, sd) { logpdf(normal(mean, sd), value) }
      input a ~ normal(0, %1$s); input b ~ normal(0, %1$s); input c ~ normal(0, %1$s)
      weight(rough(%2$s))
      """;

  /** A normal likelihood of a value under a normal prior around 0. */
  private static double marginal(double value, double sd, double priorSd) {
    return new Continuous.Normal(0, Math.hypot(sd, priorSd)).logDensity(value);
  }

  static Stream<Arguments> slowModels() {
    return Stream.of(
        Arguments.of(
            "a ridge",
            1,
            "seen(1, a + b, 0.01) + seen(0, a - b, 0.5) + seen(1, c, 0.1)",
            marginal(1, 0.01, Math.sqrt(2)) + marginal(0, 0.5, Math.sqrt(2)) + marginal(1, 0.1, 1)),
        Arguments.of(
            "vague priors",
            1000,
            "seen(3, a, 0.1) + seen(3, b, 0.1) + seen(3, c, 0.1)",
            3 * marginal(3, 0.1, 1000)),
        Arguments.of(
            "a prior that the data contradict",
            1,
            "seen(6, a, 0.1) + seen(0, b, 0.1)",
            marginal(6, 0.1, 1) + marginal(0, 0.1, 1)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("slowModels")
  void aVerySlowModelGetsItsEvidenceFromFewCalls(
      String name, int priorSd, String weight, double exact) {
    Rough solver = new Rough(fineness -> 0, 1_000_000);
    Estimate estimate = search(SLOW_MODEL.formatted(priorSd, weight), solver, 1);

    assertThat(estimate.precisionReached()).isTrue();
    assertThat(estimate.evidence().log()).isCloseTo(exact, within(3 * 0.05));
    Rough tempered = new Rough(fineness -> 0, 60_000);
    search(SLOW_MODEL.formatted(priorSd, weight), tempered, 1);
    assertThat(solver.calls.get()).isLessThan(tempered.calls.get());
  }

  /** Without a look for valleys, the two pilots lose the smaller mode 8 and 3 times in 20. */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"1000000, 16", "60000, 32"})
  void aSlowModelSeldomLosesAMode(long steps, int seeds) {
    String model =
        SLOW_MODEL.formatted(1, "seen(1, abs(a - 0.4), 0.05) + seen(0, b, 0.1) + seen(0, c, 0.1)");
    double exact =
        Evidence.logSum(new double[] {marginal(1.4, 0.05, 1), marginal(0.6, 0.05, 1)})
            + 2 * marginal(0, 0.1, 1);

    assertThat(
            IntStream.rangeClosed(1, seeds)
                .mapToDouble(
                    seed -> search(model, new Rough(fineness -> 0, steps), seed).evidence().log())
                .filter(found -> Math.abs(found - exact) > 4 * 0.05)
                .count())
        .isLessThanOrEqualTo(1);
  }

  /** Its first 1,000 particles would do, but nothing shows that until larger runs agree. */
  @Test
  void aSimulationMustHoldStillAsItsParticlesGrow() {
    Estimate estimate =
        search(
            "repeat(3, function() { if flip() then weight(-sample(exponential(9))); weight(0) })",
            0);
    assertThat(estimate.precisionReached()).isTrue();
    assertThat(estimate.precisions().get(0).particles()).isGreaterThan(1000);
  }
}
