package org.lockstep.inference.smc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lockstep.inference.estimate.Columns;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.likelihood.ClosedForm;
import org.lockstep.testing.Programs;

class SmcTest {
  @Test
  void onlyAlignedSmcKeepsBothBranches() {
    String text = Programs.example("two-branches.ppl");
    RunOutcome aligned =
        new Smc(Programs.job(text, Method.ALIGNED, 10_000), 1, 0).runSequentially();
    assertThat(Programs.value(aligned).mean()).isCloseTo(0.5, within(4.5 * 0.5 / 100));
    assertThat(aligned.logEvidence()).isCloseTo(100, within(1e-9));
    assertThat(
            new Smc(Programs.job(text, Method.UNALIGNED, 10_000), 1, 0).runSequentially().draws())
        .containsOnly(Value.Bool.TRUE);
  }

  @Test
  void theStateSpacePosteriorIsTheKalmanFilters() {
    List<RunOutcome> runs =
        Programs.replicates(
            Programs.job(Programs.example("state-space.ppl"), Method.ALIGNED, 10_000), 60);
    Programs.assertEvidence(runs, -5.144977);
    Programs.assertMean(runs.stream().mapToDouble(run -> Programs.value(run).mean()), 14.464865);
    Programs.assertMean(
        runs.stream().mapToDouble(run -> Math.pow(Programs.value(run).sd(), 2)), 60.0 / 37);
    Programs.assertMean(
        runs.stream().mapToDouble(run -> Programs.value(run).points().quantile(0.975)),
        14.464865 + 1.959964 * Math.sqrt(60.0 / 37));
  }

  @Test
  void theBirthDeathModelMatchesItsClosedForm() {
    double exact = ClosedForm.logEvidence(Programs.bundled("birth-death"), Programs.pitheciids());
    assertThat(exact).isCloseTo(-56.423973766, within(1e-8));
    Programs.assertEvidence(
        Programs.replicates(Programs.birthDeath(Method.ALIGNED, 1000), 100), exact);
  }

  @Test
  void aWrongAlignmentIsCaught() {
    Job wrong = Programs.job("if flip() then weight(0)", Method.UNALIGNED, 50);
    Job job = wrong.with(Settings.of(Method.ALIGNED, 50), null);
    assertThatThrownBy(() -> new Smc(job, 1, 0).runSequentially())
        .hasMessageContaining("internal error");
  }

  @Test
  void theCheckOfEvidenceRejectsABiasedEstimate() {
    List<RunOutcome> runs =
        Programs.replicates(Programs.job("weight(sample(normal(0, 1)))", Method.ALIGNED, 100), 100);
    Programs.assertEvidence(runs, 0.5);
    for (double bias : new double[] {-50, -0.1, 0.1, 50}) {
      assertThatThrownBy(() -> Programs.assertEvidence(runs, 0.5 - bias))
          .isInstanceOf(AssertionError.class);
    }
    assertThatThrownBy(() -> Programs.assertEvidence(DoubleStream.of(0, 0, 0, 50), 0))
        .isInstanceOf(AssertionError.class);
  }

  @Test
  void anEvidenceThatOverflowsIsAnError() {
    Job job = Programs.job("weight(1e308); weight(1e308)", Method.ALIGNED, 2);
    assertThatThrownBy(() -> new Smc(job, 1, 0).runSequentially())
        .hasMessageContaining("more than a number can hold");
  }

  /** Each first ancestor has an x of its own. */
  @Test
  void theAliveFiltersRetriesKeepTheirAncestry() {
    String text = "x = sample(normal(0, 1)); weight(0); weight(if flip(0.3) then 0 else -inf); x";
    RunOutcome run = new Smc(Programs.job(text, Method.ALIVE, 200), 1, 0).runSequentially();
    double[] values = run.draws().stream().mapToDouble(Values::number).toArray();
    Columns columns = new Columns(values.length, value -> value);
    IntStream.range(0, values.length)
        .forEach(row -> columns.add(row, run.draws().get(row), name -> name));
    double pairs =
        Arrays.stream(values).map(x -> Arrays.stream(values).filter(y -> x == y).count()).sum();
    assertThat(columns.posterior(run.ancestry(), name -> false).numbers().get("value").worth())
        .isCloseTo(200 * 200 / pairs, within(1e-9));
  }
}
