package org.lockstep.inference.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The arithmetic that joins runs, against sums done by hand. */
class PoolingTest {
  private static Replicate run(double log, Posterior posterior, Checks checks) {
    return new Replicate(log, 1, null, posterior, null, null, checks);
  }

  private static Replicate search(double log, double error, boolean reached) {
    return run(
        log,
        Posterior.NONE,
        new Checks(
            0,
            new Checks.Precision(0.1, error, reached, List.of(log), "aligned", 1, false, 1),
            List.of()));
  }

  private static Replicate allAt(double evidence, double value) {
    Marginal marginal =
        new Marginal(value, 0, 1, 10, new Sample(new double[] {value, value, value, value}));
    return run(
        Math.log(evidence), new Posterior(Map.of("x", marginal), Map.of(), List.of()), Checks.NONE);
  }

  private static List<Replicate> runs(double effectiveSize, double... logs) {
    return Arrays.stream(logs)
        .mapToObj(
            log ->
                new Replicate(
                    log,
                    1,
                    null,
                    Posterior.NONE,
                    new Replicate.Bottleneck("", effectiveSize, 1000),
                    null,
                    Checks.NONE))
        .toList();
  }

  @Test
  void searchesThatDisagreeGetTheErrorOfTheirSpread() {
    Estimate both = new Estimate(List.of(search(0, 0.01, true), search(Math.log(3), 0.01, false)));
    assertThat(both.evidence().standardError()).isCloseTo(0.5, within(1e-12));
    assertThat(both.precisionReached()).isFalse();
  }

  @Test
  void coverageIsByTwoStandardErrors() {
    assertThat(new Estimate(List.of(search(0.19, 0.1, true), search(-0.21, 0.1, true))).coverage(0))
        .isEqualTo(0.5);
  }

  @Test
  void quantilesAndWorthFollowTheRunsEvidence() {
    Marginal pooled =
        new Estimate(List.of(allAt(3, 0), allAt(1, 1))).posterior().numbers().get("x");
    assertThat(pooled.points().mean()).isEqualTo(0.25);
    assertThat(pooled.worth()).isCloseTo(16, within(1e-9));
  }

  @Test
  void drawsCountInProportionToTheirRunsEvidence() {
    DrawPool<String> pool = new DrawPool<>();
    pool.add(Math.log(3), List.of("a", "b"));
    pool.add(Double.NEGATIVE_INFINITY, List.of());
    pool.add(0, Collections.nCopies(6, "c"));
    assertThat(String.join("", pool.draws(100))).isEqualTo("aaabbbcc");
  }

  @Test
  void verdictsFollowTheScaleAndCountBothErrors() {
    List<Ranking.Row<Replicate>> rows =
        new Ranking<>(
                List.of(
                    search(0, 0.04, true),
                    search(-0.09, 0.03, true),
                    search(-0.9, 0.03, true),
                    search(-2, 0.03, false),
                    search(-2.9, 0.03, true),
                    search(-3.1, 0.03, true)),
                run -> new Estimate(List.of(run)))
            .rows();
    assertThat(rows.get(1).error()).isCloseTo(0.05, within(1e-12));
    assertThat(rows)
        .extracting(row -> row.verdict().toString())
        .containsExactly(
            "best", "within error", "about as good", "too noisy", "worse", "much worse");
  }

  @Test
  void aSpreadOfRunsAboveOneIsWarnedOf() {
    assertThat(new Estimate(runs(500, -1.1, 0, 1.1)).warnings())
        .singleElement()
        .asString()
        .contains("sd 1.1");
    assertThat(new Estimate(runs(500, -0.9, 0, 0.9)).warnings()).isEmpty();
  }

  @Test
  void runsThatAgreeAreNotLightIfFewParticlesCarryThem() {
    assertThat(new EvidenceTails(runs(31, 0, 0.1)).areLight()).isTrue();
    assertThat(new EvidenceTails(runs(29, 0, 0.1)).areLight()).isFalse();
  }

  @Test
  void theErrorOfFewRunsIsRaised() {
    assertThat(new EvidenceTails(runs(500, 0, Math.log(3))).standardError())
        .isCloseTo(0.5 * (1 + 1.3 / Math.sqrt(2)), within(1e-12));
  }

  @Test
  void anEstimateThatMovesWithTheSizeDoesNotAgree() {
    EvidenceTails small = new EvidenceTails(runs(500, 0, 0.01, 0.02));
    assertThat(new EvidenceTails(runs(500, 0.01, 0.02, 0.03)).agreeWith(small)).isTrue();
    assertThat(new EvidenceTails(runs(500, 0.2, 0.21, 0.22)).agreeWith(small)).isFalse();
  }
}
