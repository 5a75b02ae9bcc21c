package org.lockstep.phylo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.fit.Fit;
import org.lockstep.phylo.fit.Fit.Statistic;
import org.lockstep.phylo.fit.Fit.Verdict;
import org.lockstep.phylo.fit.PredictiveCheck;
import org.lockstep.phylo.fit.TreeShape;
import org.lockstep.phylo.simulate.ForwardRun;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.support.Source;
import org.lockstep.testing.Programs;

class FitTest {
  private static final Value PITHECIIDS = tree(Programs.example("pitheciidae.nwk"));

  private static Value tree(String newick) {
    return Programs.data(new Source("tree", newick));
  }

  private static List<Value> trees(String model, Map<String, Double> values, int count) {
    RandomStream random = new RandomStream(1);
    ForwardRun.Bounds bounds = new ForwardRun.Bounds(100_000, 10_000_000);
    Extension.Call call = Programs.call(model, Programs.cherry(5), 0.7, values);
    return Stream.generate(() -> ForwardRun.of(call, bounds, random))
        .limit(count)
        .map(history -> history.tree().orElseThrow().value())
        .toList();
  }

  private static Fit fit(Value tree, String model, Map<String, Double> values, int threads) {
    return new PredictiveCheck(1, threads).fit(List.of(Programs.call(model, tree, 1, values)));
  }

  /** The splits come at 1, 3 and 3.5 of 4, after lengths of 2, 8 and 10 of 12.5. */
  @Test
  void aSmallTreeHasItsStatisticsByHand() {
    TreeShape shape = TreeShape.of(tree("((((a:0.5,b:0.5):0.5,c:1):2,d:3):1,e:4);"));
    assertThat(shape.gamma()).isCloseTo((20 / 3.0 / 12.5 - 0.5) * 6, within(1e-12));
    assertThat(shape.imbalance()).isCloseTo((6 - 3.5) / 5, within(1e-12));
    assertThat(Stream.of(0, 24, 26, 76, 100).map(shape.lineages()::get))
        .containsExactly(2, 2, 3, 4, 5);
  }

  @Test
  @Tag("r")
  void gammaIsThatOfApe(@TempDir Path folder) throws IOException, InterruptedException {
    List<Value> trees = new ArrayList<>(trees("tdb", Map.of("lambda", 1.5, "z", -0.3), 10));
    trees.add(PITHECIIDS);
    Files.write(
        folder.resolve("trees"),
        trees.stream().map(tree -> NewickWriter.of(tree).orElseThrow()).toList());
    Process r =
        new ProcessBuilder(
                "Rscript",
                "-e",
                "writeLines(sprintf('%.12f', sapply(ape::read.tree('trees'), ape::gammaStat)), 'gammas')")
            .directory(folder.toFile())
            .start();
    assertThat(r.waitFor(2, TimeUnit.MINUTES)).isTrue();
    assertThat(trees.stream().mapToDouble(tree -> TreeShape.of(tree).gamma()).toArray())
        .containsExactly(
            Files.readAllLines(folder.resolve("gammas")).stream()
                .mapToDouble(Double::parseDouble)
                .toArray(),
            within(1e-9));
  }

  @Test
  void imbalanceIsZeroOnAverageWhereLineagesShareTheirRates() {
    Programs.assertMean(
        trees("crbd", Map.of("lambda", 0.8, "epsilon", 0.5), 5000).stream()
            .mapToDouble(tree -> TreeShape.of(tree).imbalance())
            .filter(Double::isFinite),
        0);
  }

  @Test
  void aSlowdownFitsItsOwnModelAndNotAConstantRate() {
    Map<String, Double> slowing = Map.of("lambda", 3.0, "z", -0.7);
    Value tree = trees("tdb", slowing, 1).get(0);
    Fit own = new PredictiveCheck(1, 2).fit(List.of(Programs.call("tdb", tree, 0.7, slowing)));
    assertThat(own.verdict(Statistic.GAMMA)).isEqualTo(Verdict.USUAL);
    Fit constant = fit(tree, "crb", Map.of("lambda", 0.7), 2);
    assertThat(constant.verdict(Statistic.GAMMA)).isEqualTo(Verdict.LOW);
    assertThat(fit(tree, "crb", Map.of("lambda", 0.7), 1).lineages())
        .isEqualTo(constant.lineages());
  }

  /** Gamma grows as the root of the size here, and most of these draws give far smaller trees. */
  @Test
  void shapesAreComparedAmongTreesOfTheRealSize() {
    Map<String, Double> truth = Map.of("lambda", 3.6, "z", -0.7);
    Value tree =
        trees("tdb", truth, 20).stream()
            .max(Comparator.comparingInt(own -> TreeShape.of(own).tips()))
            .orElseThrow();
    List<Map<String, Double>> draws =
        new ArrayList<>(Collections.nCopies(99, Map.of("lambda", 1.5, "z", -0.7)));
    draws.add(truth);
    Fit fit = new PredictiveCheck(1, 2).fit(Programs.calls("tdb", tree, 0.7, draws));
    assertThat(fit.verdict(Statistic.TIPS)).isEqualTo(Verdict.HIGH);
    assertThat(fit.verdict(Statistic.GAMMA)).isEqualTo(Verdict.USUAL);
  }

  /** Each side's size is geometric, so the two together are negative binomial. */
  @Test
  void treesPastTheLimitCountAsLarger() {
    double p = 1 / 800.0;
    Fit fit = fit(tree("((a:1,b:1):1,c:2);"), "crb", Map.of("lambda", -Math.log(p) / 2), 2);
    int most = fit.mostTips();
    Programs.assertMean(
        fit.check(Statistic.TIPS).simulated().values().map(tips -> tips > most ? 1 : 0),
        Math.pow(1 - p, most) + most * p * Math.pow(1 - p, most - 1));
    assertThat(fit.check(Statistic.TIPS).simulated().size()).isEqualTo(fit.simulated());

    assertThat(fit.verdict(Statistic.TIPS)).isEqualTo(Verdict.LOW);
  }

  /** Of 1,000 trees, 25 are in a tail, give or take 9.9. */
  @ParameterizedTest
  @CsvSource({
    "13.5, false",
    "15.5, true",
    "33.5, true",
    "35.5, false",
    "499.5, false",
    "968.5, true"
  })
  void aVerdictNearATailIsBorderline(double observed, boolean borderline) {
    Fit.Check check =
        new Fit.Check(observed, new Sample(IntStream.range(0, 1000).asDoubleStream().toArray()));
    Fit fit = new Fit(1, 1000, 1000, 0, 0, 0, 0, Map.of(Statistic.TIPS, check), List.of());
    assertThat(fit.isBorderline(Statistic.TIPS)).isEqualTo(borderline);
  }

  @Test
  void noVerdictHangsOnUnfinishedTrees() {
    Sample simulated = new Sample(IntStream.range(0, 900).asDoubleStream().toArray());
    BiFunction<Double, Integer, Verdict> verdict =
        (observed, unfinished) ->
            new Fit(
                    1,
                    900 + unfinished,
                    1000,
                    0,
                    unfinished,
                    0,
                    0,
                    Map.of(Statistic.TIPS, new Fit.Check(observed, simulated)),
                    List.of())
                .verdict(Statistic.TIPS);
    assertThat(verdict.apply(899.0, 0)).isEqualTo(Verdict.HIGH);
    assertThat(verdict.apply(899.0, 100)).isEqualTo(Verdict.NOT_JUDGED);
    assertThat(verdict.apply(450.0, 100)).isEqualTo(Verdict.USUAL);
  }
}
