package org.lockstep.phylo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.rates.RateKind;
import org.lockstep.phylo.rates.RateMap;
import org.lockstep.phylo.rates.RateMapping;
import org.lockstep.phylo.shifts.ShiftsLikelihood;
import org.lockstep.phylo.tables.CladeSampling;
import org.lockstep.support.Source;
import org.lockstep.testing.Programs;

/**
 * Sampling by clade in the two grid solvers, against the process solver where their models meet.
 */
class CladeSamplingTest {
  private static final Value PLAIN =
      Programs.tree("((((a:1,b:1):2,c:3):2,(d:2,e:2):3):3,(f:6,(g:4,(h:1,i:1):3):2):2);");

  private static Value marked(String file) {
    return CladeSampling.ofBamms(new Source("f", file)).annotate(PLAIN, warning -> {});
  }

  private static final Value UNEVEN =
      marked("0.9\na x 0.2\nb x 0.2\nc x 0.2\nd y 0.6\ng z 0.4\nh z 0.4\ni z 0.4\nf w 0.2");

  private static double log(String model, Value tree, double rho, Map<String, Double> parameters) {
    Extension.Call call = Programs.call(model, tree, rho, parameters);
    return Values.number(call.function().apply(call.arguments(), steps -> {}));
  }

  @Test
  void withoutChangesOfRateBothAgreeWithTheProcess() {
    double exact = log("crbd", UNEVEN, 0.9, Map.of("lambda", 0.4, "epsilon", 0.5));
    assertThat(exact - log("crbd", PLAIN, 0.9, Map.of("lambda", 0.4, "epsilon", 0.5)))
        .isNotCloseTo(0, within(0.1));
    assertThat(
            log(
                "clads2",
                UNEVEN,
                0.9,
                Map.of("lambda", 0.4, "epsilon", 0.5, "logAlpha", 0.0, "sigma2", 1e-8)))
        .isCloseTo(exact, within(2e-3));
    assertThat(log("lsbds", UNEVEN, 0.9, Map.of("lambda", 0.4, "epsilon", 0.5, "eta", 0.0)))
        .isCloseTo(exact, within(2e-3));
  }

  /**
   * A shift that draws the rates which it found changes nothing, but goes through all of the grid's
   * code.
   */
  @Test
  void shiftsToTheSameRatesAgreeWithTheProcess() {
    Value regime =
        Programs.data(new Source("r.json", "{\"lambda\": 0.4, \"epsilon\": 0.5, \"z\": 0}"));
    assertThat(
            Values.number(
                new ShiftsLikelihood()
                    .apply(
                        List.of(UNEVEN, new Value.Num(0.9), new Value.Num(0.3), regime, regime),
                        steps -> {})))
        .isCloseTo(log("crbd", UNEVEN, 0.9, Map.of("lambda", 0.4, "epsilon", 0.5)), within(0.01));
  }

  /** Every clade has the backbone's share, so only the bookkeeping differs from a plain tree's. */
  @ParameterizedTest
  @ValueSource(strings = {"clads2", "lsbds"})
  void cladesWithOneShareChangeNeitherTheLikelihoodNorTheRates(String model) {
    Map<String, Double> parameters =
        model.equals("lsbds")
            ? Map.of("lambda", 0.4, "epsilon", 0.5, "eta", 0.1)
            : Map.of("lambda", 0.4, "epsilon", 0.5, "logAlpha", -0.1, "sigma2", 0.2);
    Value even = marked("0.5\na x 0.5\nb x 0.5\ng z 0.5\nh z 0.5\ni z 0.5");
    assertThat(log(model, even, 0.5, parameters))
        .isCloseTo(log(model, PLAIN, 0.5, parameters), within(1e-4));
    List<RateMap> maps =
        Stream.of(even, PLAIN)
            .map(
                tree ->
                    new RateMapping(1, 2)
                        .rough(List.of(Programs.call(model, tree, 0.5, parameters))))
            .toList();
    for (int tip = 0; tip < 9; tip++) {
      assertThat(maps.get(0).tips().get(tip).get(RateKind.SPECIATION).mean())
          .isCloseTo(
              maps.get(1).tips().get(tip).get(RateKind.SPECIATION).mean(),
              within(
                  4.5
                      * Math.hypot(
                          maps.get(0).tipErrors().get(tip), maps.get(1).tipErrors().get(tip))));
    }
  }

  @Test
  void aGroupThatIsNoCladeIsNamed() {
    List<String> warnings = new ArrayList<>();
    CladeSampling.ofBamms(new Source("f", "1\na x 0.5\nc x 0.5\nzz x 0.5"))
        .annotate(PLAIN, warnings::add);
    assertThat(String.join("\n", warnings))
        .contains("'x' do not form a clade", "the tree lacks 'zz'", "lacks 'b', 'd'");
  }
}
