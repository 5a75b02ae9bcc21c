package org.lockstep.phylo.dna;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lockstep.inference.smc.Method;
import org.lockstep.language.distribution.OwnMoves;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.Splits;
import org.lockstep.study.report.TreeSection;
import org.lockstep.support.Source;
import org.lockstep.testing.Programs;

class DnaTest {
  private static final Value NAMES =
      ListValue.copyOf(Stream.of("a", "b", "c", "d", "e").map(Value.Str::new).toList());

  /**
   * Its root's age, its youngest split's, whether a and b are sisters, and whether the root parts
   * one tip from four.
   */
  private static double[] figures(Value value) {
    BranchList tree = BranchList.of(value);
    int pair = tree.above(List.of("a", "b"));
    return new double[] {
      tree.age(),
      Arrays.stream(Splits.ages(value)).min().orElseThrow(),
      pair != BranchList.ROOT && tree.branches().get(pair).tips() == 2 ? 1 : 0,
      tree.branches().get(0).tips() % 3 == 1 ? 1 : 0
    };
  }

  /**
   * Chains start from exact draws, so any drift is the move's own. The exact means are sums over
   * the epochs.
   */
  @ParameterizedTest
  @EnumSource(TreeMove.class)
  void withNoDataEachMoveLeavesThePriorUnchanged(TreeMove move) {
    Map<SplitAges, double[]> exact =
        Map.of(
            new SplitAges.Coalescent(2), new double[] {0.8, 0.05, 1.0 / 6, 0.5},
            new SplitAges.BirthsAndDeaths(2, 0), new double[] {77.0 / 120, 0.1, 1.0 / 6, 0.5});
    exact.forEach(
        (ages, means) -> {
          TreePrior prior = new TreePrior(NAMES, ages);
          RandomStream random = new RandomStream(1);
          List<double[]> ends = new ArrayList<>();
          int moved = 0;
          for (int chain = 0; chain < 3000; chain++) {
            Value start = prior.sample(random);
            Value tree = start;
            for (int step = 0; step < 20; step++) {
              OwnMoves.Move next =
                  prior.move(tree, List.of(TreeMove.values()).indexOf(move), 0.5, random);
              tree = next.logRatio() > -random.exponential() ? next.value() : tree;
            }
            moved += tree.equals(start) ? 0 : 1;
            ends.add(figures(tree));
          }
          assertThat(moved).isGreaterThan(2500);
          IntStream.range(0, means.length)
              .forEach(
                  i -> Programs.assertMean(ends.stream().mapToDouble(own -> own[i]), means[i]));
        });
  }

  /** Under detailed balance, as much flows down in ratio as flows up. */
  @ParameterizedTest
  @EnumSource(TreeMove.class)
  void eachMoveIsBalancedByItsWayBack(TreeMove move) {
    TreePrior prior = new TreePrior(NAMES, new SplitAges.Coalescent(2));
    RandomStream random = new RandomStream(1);
    int kind = List.of(TreeMove.values()).indexOf(move);
    Programs.assertMean(
        DoubleStream.generate(() -> prior.move(prior.sample(random), kind, 0.5, random).logRatio())
            .limit(100_000)
            .map(log -> 1 + (log < -1e-9 ? Math.exp(log) : log > 1e-9 ? -1 : 0)),
        1);
  }

  /**
   * If the second's density is right, so is the mean of its ratio to the first's over the first's
   * draws.
   */
  @Test
  void theDensityOfABirthDeathTreeSumsToOne() {
    TreePrior yule = new TreePrior(NAMES, new SplitAges.BirthsAndDeaths(1, 0));
    RandomStream random = new RandomStream(1);
    for (SplitAges ages :
        List.of(new SplitAges.BirthsAndDeaths(2, 1), new SplitAges.Coalescent(1.5))) {
      TreePrior other = new TreePrior(NAMES, ages);
      List<Value> draws = Stream.generate(() -> yule.sample(random)).limit(20_000).toList();
      Programs.assertMean(
          draws.stream().mapToDouble(tree -> Math.exp(other.logpdf(tree) - yule.logpdf(tree))), 1);
      Programs.assertMean(
          draws.stream()
              .mapToDouble(
                  tree ->
                      Math.exp(other.logpdf(tree) - yule.logpdf(tree)) * figures(tree)[0]
                          - figures(other.sample(random))[0]),
          0);
    }
  }

  private static double logLikelihood(Value tree, Value alignment, String model) {
    Value fields =
        Programs.replicates(Programs.job("import \"dna\"; " + model, Method.IMPORTANCE, 1), 1)
            .get(0)
            .draws()
            .get(0);
    return Values.number(new DnaLikelihood().apply(List.of(tree, alignment, fields), steps -> {}));
  }

  private static Value alignment(String... sequences) {
    Map<String, Value> byName = new LinkedHashMap<>();
    Stream.of(sequences)
        .forEach(
            text -> byName.put(String.valueOf((char) ('a' + byName.size())), new Value.Str(text)));
    return RecordValue.copyOf(byName);
  }

  @Test
  void twoSequencesHaveTheLikelihoodOfJukesAndCantor() {
    double other = -Math.expm1(-4.0 / 3 * 0.6) / 4;
    double same = 1 - 3 * other;
    assertThat(
            logLikelihood(
                Programs.cherry(0.3), alignment("AAuCR-", "AATGAC"), "{rates: jukesCantor}"))
        .isCloseTo(
            3 * Math.log(same) + Math.log(other) + Math.log(same + other) + 6 * Math.log(0.25),
            within(1e-12));
    assertThatThrownBy(
            () ->
                logLikelihood(
                    Programs.cherry(0.3), alignment("ACG", "AEG"), "{rates: jukesCantor}"))
        .hasMessageContaining("'b' has 'E' at site 2");
  }

  /** On branches so long, the sequences are independent. */
  @Test
  void aThousandSequencesDoNotUnderflow() {
    RandomStream random = new RandomStream(1);
    Map<String, Value> rows = new LinkedHashMap<>();
    IntStream.range(0, 1000)
        .forEach(i -> rows.put("t" + i, new Value.Str("ACGT".charAt(random.nextInt(4)) + "A")));
    Value tree =
        new TreePrior(
                ListValue.copyOf(rows.keySet().stream().map(Value.Str::new).toList()),
                new SplitAges.Coalescent(1e-13))
            .sample(random);
    assertThat(logLikelihood(tree, RecordValue.copyOf(rows), "{rates: jukesCantor, shape: 2}"))
        .isCloseTo(2000 * Math.log(0.25), within(1e-6));
    assertThat(
            logLikelihood(tree, RecordValue.copyOf(rows), "{rates: jukesCantor, invariant: 0.5}"))
        .isCloseTo(1000 * Math.log(0.25) + Math.log(0.5) + Math.log(0.125), within(1e-6));
  }

  @Test
  void whatIsRememberedChangesNoResult() {
    TreePrior prior = new TreePrior(NAMES, new SplitAges.Coalescent(2));
    SitePatterns patterns =
        new SitePatterns(alignment("ACGTAC", "ACGTTC", "AGGTAC", "TCGTAA", "ACCTAC"));
    Substitutions model =
        new Substitutions(
            Programs.data(
                new Source(
                    "m.json",
                    "{\"rates\": [[0,1,2,1],[1,0,1,2],[3,1,0,1],[1,2,1,0]], \"shape\": 0.5}")));
    SitePruning remembering = new SitePruning(patterns, model, SitePruning.tips(patterns));
    RandomStream random = new RandomStream(1);
    Value tree = prior.sample(random);
    for (int step = 0; step < 300; step++) {
      tree = prior.move(tree, step % prior.kindsOfMove(), 0.3, random).value();
      assertThat(remembering.logLikelihood(tree))
          .isEqualTo(
              new SitePruning(patterns, model, SitePruning.tips(patterns)).logLikelihood(tree));
    }
  }

  @Test
  void theSummaryHasTheLikeliestCladesAndTheChainsDisagreement() {
    Value one = Programs.tree("((a:1,b:1):2,c:3);");
    Value other = Programs.tree("(a:5,(c:2,b:2):3);");
    TreePosterior trees =
        TreePosterior.of(List.of(List.of(one, one), List.of(one, other))).orElseThrow();
    assertThat(trees.clades(0))
        .containsExactly(
            new TreePosterior.CladeChance(List.of("a", "b"), 0.75),
            new TreePosterior.CladeChance(List.of("b", "c"), 0.25));
    assertThat(trees.newick()).isEqualTo("((a:2,b:2):1.5,c:3.5);");
    assertThat(trees.disagreement().orElseThrow().widestGap()).isEqualTo(0.5);
    assertThat(new TreeSection(trees).warnings())
        .singleElement()
        .asString()
        .contains("disagree on the clades");
    assertThat(Programs.data(new Source("t.nex", new TreeSection(trees).nexus())))
        .isEqualTo(Programs.tree(trees.newick()));
  }
}
