package org.lockstep.inference.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;

class EstimateTest {
  private static Replicate run(double evidence, Value... draws) {
    Columns columns = new Columns(draws.length, value -> value);
    IntStream.range(0, draws.length).forEach(row -> columns.add(row, draws[row], name -> name));
    return new Replicate(Math.log(evidence), 1, null, columns.posterior(), null, null, Checks.NONE);
  }

  private static Replicate chain(double acceptanceRate, DoubleStream draws) {
    double[] values = draws.toArray();
    Posterior posterior =
        run(1, Arrays.stream(values).mapToObj(Value.Num::of).toArray(Value[]::new)).posterior();
    return new Replicate(
        Double.NaN,
        1,
        null,
        posterior,
        null,
        new ChainTrace(
            Map.of("value", values), List.of(), acceptanceRate, 0, 1, 0, "", 0, Map.of()),
        Checks.NONE);
  }

  /** The evidences 3, 1 and 0 have mean 4/3 and variance 7/3. */
  @Test
  void replicatesArePooledByTheirEvidence() {
    Estimate estimate =
        new Estimate(List.of(run(3, Value.Bool.TRUE), run(1, Value.Bool.FALSE), run(0)));
    assertThat(estimate.evidence().log()).isCloseTo(Math.log(4.0 / 3), within(1e-12));
    assertThat(estimate.evidence().standardError())
        .isCloseTo(Math.sqrt(7.0 / 9) / (4.0 / 3), within(1e-12));
    assertThat(estimate.effectiveRuns()).isCloseTo(1.6, within(1e-12));
    assertThat(estimate.posterior().numbers().get("value").mean()).isCloseTo(0.75, within(1e-12));
    assertThat(
            new Estimate(
                    List.of(
                        run(3, new Value.Str("a")), run(1, new Value.Str("a"), new Value.Str("b"))))
                .posterior()
                .strings()
                .get("value")
                .probabilities()
                .get("b"))
        .isCloseTo(0.125, within(1e-12));
  }

  @Test
  void aNumericalErrorCountsAndIsNamed() {
    Estimate estimate =
        new Estimate(
            List.of(run(1, Value.Bool.TRUE), run(1, Value.Bool.TRUE)),
            new Checks(0.3, null, List.of()));
    assertThat(estimate.evidence().standardError()).isEqualTo(0.3);
    assertThat(estimate.warnings())
        .singleElement()
        .asString()
        .contains("a finer grid changes the log likelihood by about 0.30");
  }

  @Test
  void theSpreadBetweenChainsIsPartOfTheSd() {
    Estimate estimate =
        new Estimate(List.of(chain(0, DoubleStream.of(4, 6)), chain(0, DoubleStream.of(-4, -6))));
    assertThat(estimate.posterior().numbers().get("value").sd())
        .isCloseTo(Math.sqrt(26), within(1e-12));
    assertThat(estimate.warnings())
        .anyMatch(warning -> warning.contains("no proposal was accepted"));
  }

  /** The expected value is that of R's posterior::rhat for the same numbers. */
  @Test
  void aChainThatIsTooNarrowIsNoticed() {
    List<Replicate> chains =
        IntStream.range(0, 4)
            .mapToObj(
                c ->
                    chain(
                        1,
                        IntStream.rangeClosed(1, 1000)
                            .mapToDouble(i -> Math.sin((i + 1000.0 * c) * i) * (c == 0 ? 0.1 : 1))))
            .toList();
    assertThat(new Estimate(chains).chains().orElseThrow().mixing("value").rHat())
        .isCloseTo(1.385510, within(1e-5));
  }

  @Test
  void chainsThatWereStoredWithoutTracesAreStillCompared() {
    List<Replicate> chains =
        Stream.of(5, -5)
            .map(
                mode ->
                    new Replicate(
                        Double.NaN,
                        1,
                        null,
                        chain(1, DoubleStream.of(mode - 1, mode + 1)).posterior(),
                        null,
                        null,
                        Checks.NONE))
            .toList();
    assertThat(new Estimate(chains).warnings())
        .singleElement()
        .asString()
        .contains("'value' has R-hat 7.14");
  }

  @Test
  void aNoisyBestModelLeavesTheOthersTheirVerdicts() {
    Function<double[], Estimate> of =
        logs -> new Estimate(Arrays.stream(logs).mapToObj(log -> run(Math.exp(log))).toList());
    Ranking<double[]> ranking =
        new Ranking<>(
            List.of(
                new double[] {2, -3, -3, -3, -3, -3},
                new double[] {-5, -5, -5, -5, -5, -5},
                new double[] {-13, -20, -20, -20, -20, -20}),
            of);
    assertThat(ranking.rows())
        .extracting(Ranking.Row::verdict)
        .containsExactly(
            Ranking.Verdict.TOO_NOISY, Ranking.Verdict.MUCH_WORSE, Ranking.Verdict.MUCH_WORSE);
    double[] evidences = {
      (Math.exp(2) + 5 * Math.exp(-3)) / 6, Math.exp(-5), (Math.exp(-13) + 5 * Math.exp(-20)) / 6
    };
    assertThat(ranking.rows().get(1).probability())
        .isCloseTo(evidences[1] / Arrays.stream(evidences).sum(), within(1e-12));
  }

  /** Every figure but the one that is named is within its limit. */
  @Test
  void chainsAreFlaggedByRHatAloneAndByTheirTailsAlone() {
    RandomStream random = new RandomStream(1);
    Estimate wider =
        new Estimate(
            IntStream.range(0, 4)
                .mapToObj(
                    c ->
                        chain(
                            1,
                            DoubleStream.generate(() -> (c == 0 ? 0.4 : 1) * random.normal())
                                .limit(4000)))
                .toList());
    Mixing spread = wider.chains().orElseThrow().mixing("value");
    assertThat(spread.rHat()).isBetween(1.05, 1.2);
    assertThat(Math.min(spread.effectiveSampleSize(), spread.tailSize())).isGreaterThan(100);
    assertThat(wider.warnings()).singleElement().asString().contains("R-hat");

    Estimate sticky =
        new Estimate(
            IntStream.range(0, 2)
                .mapToObj(
                    c ->
                        chain(
                            1,
                            IntStream.range(0, 1000)
                                .mapToDouble(
                                    i -> random.normal() + ((i + 250) % 500 < 26 ? 10 : 0))))
                .toList());
    Mixing tails = sticky.chains().orElseThrow().mixing("value");
    assertThat(tails.rHat()).isLessThan(1.05);
    assertThat(tails.effectiveSampleSize()).isGreaterThan(100);
    assertThat(sticky.warnings()).singleElement().asString().contains("in the tails");
  }
}
