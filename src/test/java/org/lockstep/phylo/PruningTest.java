package org.lockstep.phylo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.data.Scalars;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.support.Source;
import org.lockstep.testing.Programs;

/** The models that prune, against the closed forms and against the models that simulate. */
class PruningTest {
  private static final Map<String, String> TREES =
      Map.of(
          "pitheciids", Programs.example("pitheciidae.nwk"),
          "two", "(a:3,b:3);",
          "five", "(((a:0.4,b:0.4):1.1,c:1.5):1.5,(d:2.2,e:2.2):0.8);",
          "young", "((a:0.05,b:0.05):0.25,(c:0.2,d:0.2):0.1);",
          "old", "(((a:40,b:40):110,c:150):150,(d:220,e:220):80);",
          "zeros", "((((a:0,b:0):1,c:1):0,d:1):2,(e:3,f:3):0);");

  private static List<RunOutcome> runs(
      Program model, String tree, String parameters, Method method, int particles, int count) {
    Map<String, Value> inputs = new HashMap<>();
    inputs.put("tree", Programs.data(new Source(tree, TREES.getOrDefault(tree, tree))));
    for (String pair : parameters.strip().split(" +", -1)) {
      inputs.put(pair.split("=", -1)[0], Scalars.parameter(pair.split("=", -1)[1]));
    }
    return Programs.replicates(Job.prepare(model, inputs, Settings.of(method, particles)), count);
  }

  private static double computed(Program model, String tree, String parameters) {
    return runs(model, tree, parameters, Method.IMPORTANCE, 1, 1).get(0).logEvidence();
  }

  private static double computed(String model, String tree, String parameters) {
    return computed(Programs.bundled(model + "-analytic"), tree, parameters);
  }

  private static void assertSimulated(Program model, String tree, String parameters, double exact) {
    List<RunOutcome> runs = runs(model, tree, parameters, Method.ALIVE, 1500, 32);
    assertThat(
            Evidence.pool(runs.stream().mapToDouble(RunOutcome::logEvidence).toArray())
                .standardError())
        .as("the test's power")
        .isLessThan(0.03);
    Programs.assertEvidence(runs, exact);
  }

  @ParameterizedTest
  @CsvSource({
    "pitheciids, rho=0.6 lambda=0.25, 0.4",
    "pitheciids, rho=1 lambda=3, 0.9",
    "pitheciids, rho=0.05 lambda=0.6, 1",
    "pitheciids, rho=0.6 lambda=0.25, 1.5",
    "two, rho=0.05 lambda=1, 0.5",
    "young, rho=1 lambda=20, 0.5",
    "old, rho=0.3 lambda=0.01, 0.2",
    "zeros, rho=0.6 lambda=0.5, 0.4"
  })
  void withoutDriftOrShiftsTheClosedFormIsLeft(String tree, String shared, String epsilon) {
    String both = shared + " epsilon=" + epsilon;
    double constant = computed("crbd", tree, both);
    for (String off : List.of(" sigma2=0 logAlpha=0", " sigma2=1e-12 logAlpha=0")) {
      assertThat(computed("clads0", tree, shared + off))
          .isCloseTo(computed("crb", tree, shared), within(1e-3));
      assertThat(computed("clads1", tree, both + off)).isCloseTo(constant, within(1e-3));
      assertThat(computed("clads2", tree, both + off)).isCloseTo(constant, within(1e-3));
    }
    assertThat(computed("lsbds", tree, both + " eta=0")).isCloseTo(constant, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"0", "-0.04", "0.1", "-1"})
  void withoutShiftsBammIsTheTimeDependentModel(String z) {
    String shared = "rho=0.6 lambda=0.3 z=" + z;
    assertThat(computed("bamm", "pitheciids", shared + " epsilon=0 eta=0"))
        .isCloseTo(computed("tdb", "pitheciids", shared), within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"0.001", "0.05", "1"})
  void shiftsToTheSameRegimeChangeNothing(String eta) {
    Program model =
        Programs.compile(
            """
            import "diversification"
            input eta
            only = {lambda: 0.25, epsilon: 0.4, z: 0}
            weight(logLabelling + shiftsLogLikelihood(tree, rho, eta, only, only))
            """);
    assertThat(computed(model, "pitheciids", "rho=0.6 eta=" + eta))
        .isCloseTo(computed("crbd", "pitheciids", "rho=0.6 lambda=0.25 epsilon=0.4"), within(0.01));
  }

  @ParameterizedTest
  @CsvSource({
    "clads0, five, rho=0.6 lambda=0.5 sigma2=0.3 logAlpha=-0.2",
    "clads0, five, rho=0.6 lambda=0.3 sigma2=0 logAlpha=0.3",
    "clads1, five, rho=0.4 lambda=0.8 epsilon=0.3 sigma2=0.1 logAlpha=-0.05",
    "clads1, zeros, rho=1 lambda=0.5 epsilon=0.5 sigma2=0.1 logAlpha=-0.1",
    "clads2, five, rho=0.6 lambda=3 epsilon=0.85 sigma2=0.2 logAlpha=-0.2",
    "clads2, young, rho=1 lambda=6 epsilon=0.7 sigma2=0.3 logAlpha=0.1",
    // In these, many lineages pass a bound on f.
    "clads2, two, rho=0.6 lambda=1 epsilon=0.9 sigma2=1 logAlpha=1",
    "clads2, two, rho=0.3 lambda=1 epsilon=0.9 sigma2=40 logAlpha=-3",
    "clads1, two, rho=0.3 lambda=1 epsilon=0.4 sigma2=4 logAlpha=-8",
    "lsbds, five, rho=0.6 lambda=0.3 epsilon=0.4 eta=0.4",
    "lsbds, young, rho=1 lambda=8 epsilon=0.8 eta=3",
    "lsbds, zeros, rho=0.3 lambda=1 epsilon=0.4 eta=0.2",
    "bamm, five, rho=0.6 lambda=2 epsilon=0.6 z=-0.4 eta=0.4",
    "bamm, two, rho=0.4 lambda=0.5 epsilon=0.9 z=0.3 eta=0.5"
  })
  @Tag("slow")
  void pruningMatchesSimulation(String model, String tree, String parameters) {
    assertSimulated(Programs.bundled(model), tree, parameters, computed(model, tree, parameters));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "lognormal(-1, 0.5); beta(0.5, 0.5); normal(-0.2, 0.3)",
        "uniform(1, 2); 0; uniform(-1, 0)",
        "1.5; 0.5; -0.5",
        "gamma(0.2, 3); uniform(0, 2); 0"
      })
  @Tag("slow")
  void theRedrawnRegimeMayHaveAnyPrior(String lambda, String epsilon, String z) {
    Program pruned =
        Programs.compile(
            """
            import "diversification"
            first = {lambda: 0.2, epsilon: 0.5, z: 0}
            redrawn = {lambda: %s, epsilon: %s, z: %s}
            weight(logLabelling + shiftsLogLikelihood(tree, rho, 0.5, first, redrawn))
            """
                .formatted(lambda, epsilon, z));
    Program simulated =
        Programs.compile(
            """
            import "regimes"
            function redraw(age) {
              lambda = %s
              {birth: growing(lambda, %s, age), death: constant(%s * lambda)}
            }
            observeRegimes({birth: constant(0.2), death: constant(0.1)}, 0.5, redraw)
            """
                .formatted(drawn(lambda), drawn(z), drawn(epsilon)));
    assertSimulated(simulated, "five", "rho=0.6", computed(pruned, "five", "rho=0.6"));
  }

  private static String drawn(String prior) {
    return prior.contains("(") ? "sample(" + prior + ")" : prior;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "cladsLogLikelihood(tree, 57, 1, 0, 0, 0, 1); rho must be from 0 to 1, but is 57",
        "cladsLogLikelihood(tree, 1, -1, 0, 0, 0, 1); lambda must be finite and not negative",
        "cladsLogLikelihood(tree, 1, 1, 0, 0, inf, 1); logAlpha must be finite",
        "cladsLogLikelihood(tree.left, 1, 1, 0, 0, 0, 1); needs two tips or more",
        "cladsLogLikelihood(3, 1, 1, 0, 0, 0, 1); expected a record",
        "cladsLogLikelihood({age: 1, isLeaf: false, left: tree, right: tree}, 1, 1, 0, 0, 0, 1); older than its parent",
        "shiftsLogLikelihood(tree, 1, -1, regime(1), regime(1)); eta must be finite and not negative",
        "shiftsLogLikelihood(tree, 1, 1, {lambda: 1}, regime(1)); no field 'epsilon'",
        "shiftsLogLikelihood(tree, 1, 1, regime(1), regime(poisson(1))); a continuous distribution for lambda",
        "shiftsLogLikelihood(tree, 1, 1, regime(1), regime(normal(1, 1))); lambda cannot be negative"
      })
  void badArgumentsAreRefused(String call, String message) {
    Program model =
        Programs.compile(
            "input tree\ninput rho\nfunction regime(x) { {lambda: x, epsilon: 0, z: 0} }\n" + call);
    assertThatThrownBy(() -> computed(model, "two", "rho=1")).hasMessageContaining(message);
  }
}
