package org.lockstep.phylo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.inference.smc.Smc;
import org.lockstep.language.data.Scalars;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.Value;
import org.lockstep.support.Source;
import org.lockstep.testing.Programs;

/**
 * The diversification models on the pitheciid tree, with only 60% of its species taken as sampled.
 */
class LibraryTest {
  private static Map<String, Value> inputs(String parameters) {
    Map<String, Value> inputs = new HashMap<>(Programs.pitheciids());
    for (String pair : ("rho=0.6 " + parameters).split(" ", -1)) {
      inputs.put(pair.split("=", -1)[0], Scalars.parameter(pair.split("=", -1)[1]));
    }
    return inputs;
  }

  private static List<RunOutcome> runs(
      String model, String parameters, Method method, int particles, int count) {
    return Programs.replicates(
        Job.prepare(Programs.bundled(model), inputs(parameters), Settings.of(method, particles)),
        count);
  }

  private static double exact(String model, String parameters) {
    return runs(model + "-analytic", parameters, Method.IMPORTANCE, 1, 1).get(0).logEvidence();
  }

  /**
   * The study's value, less its labelling of 2^27, plus ours, over the chance of survival squared.
   */
  @Test
  void theClosedFormAgreesWithTheStudysValue() {
    double survival = 0.1 / (0.2 - 0.1 * Math.exp(-0.1 * 17.99321625));
    double logFactorial = IntStream.rangeClosed(1, 28).mapToDouble(Math::log).sum();
    assertThat(exact("crbd", "lambda=0.2 epsilon=0.5 rho=1"))
        .isCloseTo(-56.423973766 - logFactorial - 2 * Math.log(survival), within(1e-7));
  }

  @Test
  void theClosedFormIsSmoothWhereRatesMeet() {
    assertThat(exact("tdbd", "lambda=0.2 epsilon=1 z=0"))
        .isCloseTo(exact("tdbd", "lambda=0.2 epsilon=0.999999999 z=1e-12"), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "crb, crb, lambda=0.2, ''",
    "crbd, crbd, lambda=0.25 epsilon=0.4, ''",
    "tdb, tdb, lambda=0.3 z=-0.04, ''",
    "tdbd, tdbd, lambda=0.15 epsilon=0.4 z=0.04, ''",
    "tdbd, crbd, lambda=0.25 epsilon=0.4, z=0",
    "clads0, crb, lambda=0.2, sigma2=0 logAlpha=0",
    "clads1, crbd, lambda=0.25 epsilon=0.4, sigma2=0 logAlpha=0",
    "clads2, crbd, lambda=0.25 epsilon=0.4, sigma2=0 logAlpha=0",
    "lsbds, crbd, lambda=0.25 epsilon=0.4, eta=0",
    "bamm, crbd, lambda=0.25 epsilon=0.4, eta=0 z=0",
    "bamm, tdb, lambda=0.3 z=-0.04, eta=0 epsilon=0"
  })
  @Tag("slow")
  void simulationMatchesTheClosedForm(
      String model, String simple, String shared, String switchedOff) {
    List<RunOutcome> runs =
        runs(model, (shared + " " + switchedOff).strip(), Method.ALIVE, 400, 50);
    assertThat(runs.get(0).barriers())
        .as("one for each branch, and one for survival")
        .isEqualTo(55);
    assertThat(
            Evidence.pool(runs.stream().mapToDouble(RunOutcome::logEvidence).toArray())
                .standardError())
        .as("the test's power")
        .isLessThan(0.15);
    Programs.assertEvidence(runs, exact(simple, shared));
  }

  @Test
  void everyModelRunsFromItsPriorsAndReturnsThem() {
    for (String model :
        BundledModels.names().stream()
            .filter(name -> BundledModels.analytic(name).endsWith("-analytic"))
            .toList()) {
      List<String> parameters =
          Programs.bundled(model).inputs().stream()
              .filter(Term.Input::hasPrior)
              .map(Term.Input::name)
              .toList();
      assertThat(Programs.posterior(runs(model, "rho=0.9", Method.ALIVE, 200, 1).get(0)).keySet())
          .as(model)
          .containsAll(parameters);
    }
  }

  @Test
  void aPercentageForRhoIsRefused() {
    assertThatThrownBy(() -> exact("crb", "lambda=0.2 rho=57")).hasMessageContaining("from 0 to 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"birth-death", "crb", "crb-analytic"})
  @Tag("slow")
  void aLadderOfAHundredThousandTipsRuns(String model) {
    String ladder =
        "(".repeat(99_999)
            + "a:1e-6"
            + IntStream.range(1, 100_000)
                .mapToObj(i -> ",b:" + i + "e-6):1e-6")
                .collect(Collectors.joining());
    Job job =
        Job.prepare(
            Programs.bundled(model),
            Map.of("tree", Programs.data(new Source("t", ladder)), "lambda", new Value.Num(1e-3)),
            Settings.of(Method.ALIVE, 2));
    assertThat(new Smc(job, 1, 0).runSequentially().logEvidence()).isFinite();
  }
}
