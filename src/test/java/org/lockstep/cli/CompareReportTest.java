package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.data.Document;
import org.lockstep.support.TextFiles;

/** What a comparison shows beyond its ranking: the rates, the fit, and a sample of trees. */
class CompareReportTest {
  private static final String TREE = "experiments/pitheciidae.nwk";
  static final String HOSTILE = "<script>alert(1)</script>&\"";
  @TempDir Path folder;

  private Cli compare(Object tree, String flags) {
    return Cli.run(
        Stream.concat(
                Stream.of("compare", tree, "--out", folder.resolve("out")),
                Stream.of(flags.split(" ", -1)))
            .toArray());
  }

  private String file(String name) {
    return TextFiles.read(folder.resolve("out").resolve(name)).text();
  }

  private Cli report() {
    return Cli.run("report", folder.resolve("out")).ok();
  }

  @Test
  void theFolderAloneRedrawsTheRatesAndTheFit() throws IOException {
    Path tree =
        Files.writeString(folder.resolve("t.nwk"), "((('" + HOSTILE + "':1,b:1):2,c:3):1,d:4);");
    String flags = "--models crb,tdb --param z=0.3 --particles 300 --replicates 10";
    Cli first = compare(tree, flags).ok();
    assertThat(first.out().lines().skip(1).findFirst()).hasValue("The best model is crb.");
    String page = file("report.html");
    assertThat(page)
        .containsSubsequence(
            "The best model",
            "speciation-tree",
            "fit-lineages",
            "fit-gamma",
            "fit-imbalance",
            "posterior-constant-speciation-rate",
            "posterior-speciation-rate-at-root",
            "Methods",
            "10 runs of 300 particles",
            "Pybus OG")
        .contains(">prior<", "&lt;script&gt;alert(1)")
        .doesNotContain("<script", "Rabosky");
    assertThat(file("speciation-tree.svg")).contains("&lt;script&gt;").doesNotContain("<script");

    assertThat(compare(tree, flags).ok().err()).doesNotContain("Finding");
    Files.writeString(folder.resolve("out/appraisal.json"), "{\"key\": ");
    assertThat(report().out()).contains("the folder does not hold them", "log Bayes factor");
    assertThat(folder.resolve("out/speciation-tree.svg")).doesNotExist();
    assertThat(compare(tree, flags + " --threads 1").ok().err()).contains("Finding");
    Files.delete(tree);
    assertThat(report().out()).isEqualTo(first.out());
    assertThat(file("report.html")).isEqualTo(page);
  }

  @Test
  void aModelOfOnesOwnGetsItsRatesItsFitAndItsNotes() throws IOException {
    Path curve = Files.writeString(folder.resolve("curve.csv"), "age,value\n0,0.2\n18,0.25\n");
    Path own =
        own(
            """
      // Speciation follows a curve.
      // Source (Ours 2026): Ours (2026). A paper.
      import "diversification"
      input table
      input scale ~ lognormal(0, 0.1) // scale of the curve; no unit
      x = curve(map(function(row) { row.age }, table), map(function(row) { row.value }, table))
      observeProcess({birth: function(age) { scale * x(age) }})
      {scale: scale}""");
    String flags = "--models crb," + own + " --rho 0.6 --precision 0.2 --data table=" + curve;
    Document fit = compare(TREE, flags + " --json").json().get("fit");
    assertThat(fit.get("model").text()).endsWith("own.ppl");
    assertThat(fit.get("tips").get("observed").number()).isEqualTo(28);
    assertThat(fit.get("gamma").get("verdict").text()).isEqualTo("usual");
    String page = file("report.html");
    assertThat(page)
        .contains(
            "Speciation follows a curve.",
            "(Ours 2026)",
            "posterior-scale-of-curve",
            "speciation-tree");
    // Without the run's own draws at hand, the run is repeated.
    Files.delete(folder.resolve("out/appraisal.json"));
    compare(TREE, flags).ok();
    assertThat(file("report.html")).isEqualTo(page);
  }

  @Test
  void whatIsNotShownIsExplained() throws IOException {
    Path own = own("import \"diversification\"\nweight(-tips)");
    assertThat(compare(TREE, "--models crb," + own + " --particles 50").ok().out())
        .contains("not shown, because it does not pass a process");
    assertThat(compare(TREE, "--models crb --particles 50 --replicates 2").ok().out())
        .contains("not shown, because its estimate is noisy");
  }

  private Path own(String text) throws IOException {
    return Files.writeString(folder.resolve("own.ppl"), text);
  }

  @Test
  void theMethodsSayWhatWasDone() throws IOException {
    Path own = own(Cli.run("models", "crbd-analytic").ok().out());
    assertThat(compare(TREE, "--models crb," + own + " --precision 0.3").ok().out())
        .containsPattern("own.ppl +closed-form")
        .contains("2 of 2 estimates;");
    assertThat(file("report.html"))
        .contains("estimated by importance sampling, with a proposal learned", "own.ppl ourselves")
        .doesNotContain("sequential Monte Carlo", "Lundén", "A shift draws");
    assertThat(compare(TREE, "--models crb --simulate --particles 50 --replicates 5").ok().out())
        .containsPattern("crb +simulation")
        .contains("Raise --replicates for: crb.");
    assertThat(file("report.html")).contains("estimated by the alive particle filter", "Lundén D");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          import "closed-form"; observeExactly(constant(1), 0); observeExactly(constant(1), 0); 1 => 1:55: this weighs the tree a second time
          import "crb-analytic"; function f() { observeRates(constant(0.2), constant(0)) }; f() => a second time, after crb-analytic:
          import "diversification"; weight(cladsLogLikelihood(tree, rho, 0.2, 0, 0, 0, 0.1)) => does not add logLabelling
          input tree; input rho ~ beta(5, 5); weight(-tree.age * rho) => compare fixes rho at 1, so the prior
          import "regimes"; observeRates(0.2, 0); 1 => own.ppl:1:19
          """)
  void aSlipInAVariantIsPointedOut(String text, String warning) throws IOException {
    assertThat(compare(TREE, "--models crb," + own(text) + " --particles 2 --replicates 1").out())
        .contains(warning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "import \"closed-form\"; function f() { observeExactly(constant(1), 0); 2 }; x = f(); weight(-x); observe(normal(x, 1), 0); x",
        "import \"closed-form\"; if flip() then observeExactly(constant(1), 0) else observeExactly(constant(2), 0); 1",
        "import \"diversification\"; all = logLabelling + cladsLogLikelihood(tree, rho, 0.2, 0, 0, 0, 0.1); print(all); weight(all); weight(-1); all"
      })
  void aSoundVariantDrawsNoSuchWarning(String text) throws IOException {
    assertThat(
            compare(TREE, "--models crb," + own(text) + " --particles 2 --replicates 1").ok().out())
        .doesNotContain("second time", "logLabelling");
  }

  @Test
  void anInterruptedComparisonSaysSoFirst() throws IOException {
    assertThat(compare(TREE, "--models crb,tdb --particles 20 --replicates 1").ok().out())
        .doesNotContain("unfinished");
    Path rows = folder.resolve("out/results.csv");
    Files.write(rows, Files.readAllLines(rows).subList(0, 2));
    assertThat(report().out().lines().skip(1).findFirst().orElseThrow()).contains("unfinished");
    assertThat(file("findings.json")).contains("These results are unfinished");
  }

  @Test
  void anotherCommandsReportIsNotLost() throws IOException {
    Path out = folder.resolve("out");
    Cli rough = Cli.run("rates", TREE, "--model", "crb", "--max-effort", 1, "--out", out).ok();
    assertThat(rough.out()).contains("may be far above").doesNotContain("finer --precision");
    String page = file("report.html");
    String flags = "--models crb --particles 5 --replicates 1";
    compare(TREE, flags).refused(2, "holds the report of 'rates'");
    assertThat(file("report.html")).isEqualTo(page);
    Files.delete(out.resolve("annotated.nex"));
    compare(TREE, flags).ok();
    assertThat(file("earlier-1/report.html")).isEqualTo(page);
  }

  @Test
  void aFailureToKeepTheRatesLosesNoComparison() throws IOException {
    Files.createDirectories(folder.resolve("out/appraisal.json"));
    Cli compared = compare(TREE, "--models crb --particles 200").ok();
    assertThat(compared.err()).contains("warning: ", "appraisal.json");
    assertThat(compared.out()).contains("The best model is crb.", "are not shown");
  }

  /** Trees 5 and 11 have early splits, and tree 8 late ones. A twelfth breaks off. */
  private Path sample() throws IOException {
    String trees =
        IntStream.rangeClosed(1, 11)
            .mapToObj(
                i ->
                    i == 8
                        ? "((a:0.1,b:0.1):3.9,(c:0.2,d:0.2):3.8);\n"
                        : "((a:3.9,b:3.9):0.1,(c:3.8,d:3.8):0.2);\n")
            .collect(Collectors.joining());
    return Files.writeString(folder.resolve("chain.trees"), trees + "((a:1,b");
  }

  @Test
  void aSampleOfTreesShowsHowTheRankingVaries() throws IOException {
    String flags = "--models crb,tdb --param z=0.5 --particles 400 --replicates 10";
    Document alone = compare(sample(), flags + " --pick-tree 8 --json").json();
    Cli sampled = compare(sample(), flags + " --sample-trees 3 --burn-in 20% --json");
    assertThat(sampled.err()).contains("20 of 60 runs are already stored");
    assertThat(sampled.err().split("the last tree is incomplete", -1)).hasSize(2);
    Document over = sampled.json().get("overTrees");
    assertThat(over.get("trees").items().stream().map(Document::count)).containsExactly(5, 8, 11);
    List<Document> trees = sampled.json().get("comparisons").items();
    assertThat(trees.get(1).get("models").value()).isEqualTo(alone.get("models").value());
    Document bestModel = over.get("models").items().get(0);
    assertThat(bestModel.get("meanProbability").number())
        .isCloseTo(
            trees.stream()
                .flatMap(tree -> tree.get("models").items().stream())
                .filter(row -> row.get("model").text().equals("crb-analytic"))
                .mapToDouble(row -> row.get("probability").number())
                .average()
                .orElseThrow(),
            within(1e-12));
    assertThat(report().out())
        .contains(
            "Of 3 trees, the highest evidence is that of crb on 2 and tdb on 1.",
            "The fit of crb on tree 5");
    assertThat(file("over-trees.csv")).contains("\ncrb-analytic,closed-form,2,1,2,");
    assertThat(file("comparison.csv").lines()).hasSize(7).last().asString().endsWith(",11");
    assertThat(file("report.html")).contains("bayes-factors-over-trees", "after a burn-in of 2");
  }

  @Test
  void aSampleThatCannotBeTakenIsRefused() throws IOException {
    compare(sample(), "--sample-trees 10").refused(2, "holds 11, and the burn-in leaves 9");
    compare(TREE, "--sample-trees 2").refused(2, "holds 1");
    compare(sample(), "--sample-trees 2 --burn-in 25").refused(2, "such as 0.25 or 25%");
    compare(sample(), "--burn-in 0.1").refused(2, "--burn-in needs --sample-trees");
    compare(sample(), "--sample-trees 2 --pick-tree 1").refused(2, "leave out --pick-tree");
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
