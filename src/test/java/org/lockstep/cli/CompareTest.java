package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lockstep.language.data.Document;
import org.lockstep.phylo.BundledModels;
import org.lockstep.support.TextFiles;

class CompareTest {
  private static final String TREE = "experiments/pitheciidae.nwk";
  @TempDir Path folder;

  /** A run's seed depends on its model's path, so that must be the same every time. */
  private static String model(String name, String logEvidence) throws IOException {
    return Files.writeString(
            Files.createDirectories(Path.of("target", "verdicts")).resolve(name + ".ppl"),
            "import \"diversification\"\nweight(tips - 28 + " + logEvidence + ")\n{tips: tips}")
        .toString();
  }

  @Test
  void verdictsFollowTheGapAndTheNoise() throws IOException {
    String models =
        String.join(
            ",",
            model("best", "0"),
            model("twin", "0"),
            model("close", "-0.5"),
            model("worse", "-2"),
            model("poor", "-9"),
            model("peer", "-9"),
            model("wild", "(-1 - sample(exponential(0.04)))"),
            model("lost", "sample(normal(-900, 100))"),
            model("broken", "log(-1)"));
    Cli compared =
        Cli.run(
            "compare", TREE, "--models", models, "--particles", 1, "--out", folder.resolve("out"));
    assertThat(compared.status()).isEqualTo(1);
    assertThat(compared.out())
        .containsPattern("best.ppl .* 0.00 +0.00 +best")
        .containsPattern("twin.ppl .* within error")
        .containsPattern("close.ppl .* -0.50 .* about as good")
        .containsPattern("worse.ppl .*0  +worse")
        .containsPattern("poor.ppl .* much worse")
        .containsPattern("wild.ppl .* too noisy")
        .containsPattern("lost.ppl .* much worse")
        .containsPattern("broken.ppl .* no estimate")
        .containsPattern("cannot be told apart.*twin")
        .containsPattern("too noisy to trust.*wild")
        .containsPattern("best.ppl +28[ .]")
        .containsPattern("from each other.*poor.ppl and [^ ]*peer.ppl")
        .contains("the log weight is NaN");
    assertThat(Cli.run("report", folder.resolve("out")).ok().out()).isEqualTo(compared.out());
  }

  /**
   * Pure birth with every species sampled has a gamma posterior, of shape n - 1 and rate 1 +
   * length.
   */
  @Test
  void closedFormsStandInAndTheirPosteriorsArePooled() {
    Document best =
        Cli.run("compare", TREE, "--models", "crb", "--particles", 2000, "--json", "--out", folder)
            .json()
            .get("models")
            .items()
            .get(0);
    double rate = 158.816095;
    double exact = 27 * Math.log(2) - Math.log(27 * 28) - 27 * Math.log(rate);
    assertThat(best.get("model").text()).isEqualTo("crb-analytic");
    assertThat(best.get("logEvidence").number())
        .isCloseTo(exact, within(4.5 * best.get("standardError").number()));
    // About a tenth of the 40,000 prior draws count.
    double sd = Math.sqrt(27) / rate;
    assertThat(best.get("posterior").get("lambda").get("mean").number())
        .isCloseTo(27 / rate, within(4.5 * sd / Math.sqrt(4000)));
    assertThat(folder.resolve("bayes-factors.svg")).exists();
  }

  @Test
  void badInputIsRefusedBeforeAnythingIsWritten() {
    Path out = folder.resolve("out");
    Cli.run("compare", TREE, "--rho", 57, "--out", out).refused(2, "--rho is the share");
    Cli.run("compare", TREE, "--models", "clad2", "--out", out).refused(2, "did you mean 'clads2'");
    Cli.run("compare", TREE, "--models", "birth-death", "--out", out)
        .refused(2, "has no input 'rho'");
    Cli.run("compare", "experiments/stress.yaml", "--out", out)
        .refused(2, "stress.yaml:1:1: expected a Newick tree");
    assertThat(out).doesNotExist();
  }

  @Test
  void aPrintedModelRunsAsAUsersOwn() throws IOException {
    assertThat(Cli.run("models").ok().out())
        .contains(BundledModels.names())
        .contains("eta ~ exponential(tree.age)");
    Path copy =
        Files.writeString(folder.resolve("mine.ppl"), Cli.run("models", "clads2").ok().out());
    Function<Object, Double> evidence =
        model ->
            Cli.run(
                    "run",
                    model,
                    "--data",
                    "tree=" + TREE,
                    "--method",
                    "alive",
                    "--particles",
                    50,
                    "--seed",
                    1,
                    "--json")
                .json()
                .get("logEvidence")
                .number();
    assertThat(evidence.apply(copy)).isEqualTo(evidence.apply("clads2"));
  }

  @Test
  void aModelThatIgnoresTheTreeIsRefused() throws IOException {
    Path out = folder.resolve("out");
    Cli.run("compare", TREE, "--models", "crbd,clads", "--out", out)
        .refused(2, "'clads' is a library");
    for (String body : List.of("", "input x ~ normal(0, 1)\nobserve(normal(x, 1), 0)")) {
      Path model = Files.writeString(folder.resolve("m.ppl"), "import \"clads\"\n" + body);
      Cli.run("compare", TREE, "--models", "crbd," + model, "--out", out)
          .refused(2, "never weighs the tree");
    }
    Cli.run("compare", TREE, "--param", "lamda=1", "--out", out)
        .refused(2, "did you mean 'lambda'");
    Cli.run("compare", TREE, "--precision", 0.1, "--particles", 5, "--out", out)
        .refused(2, "leave out --particles");
    assertThat(out).doesNotExist();
  }

  private Map<String, Document> rows(Object... flags) {
    Document result =
        Cli.run(
                Stream.concat(
                        Stream.of("compare", TREE, "--json", "--out", folder), Stream.of(flags))
                    .toArray())
            .json();
    return result.get("models").items().stream()
        .collect(Collectors.toMap(row -> row.get("model").text(), row -> row));
  }

  /** With no shifts, lsbds is crbd. */
  @Test
  void pruningIsTheDefaultAndReleasedFlagsStillSimulate() throws IOException {
    Map<String, Document> rows = rows("--models", "crbd,lsbds", "--param", "eta=0");
    assertThat(rows.get("crbd-analytic").get("likelihood").text()).isEqualTo("closed-form");
    Document lsbds = rows.get("lsbds");
    assertThat(lsbds.get("likelihood").text()).isEqualTo("pruning");
    assertThat(lsbds.get("precisionReached").bool()).isTrue();
    assertThat(lsbds.get("standardError").number()).isLessThanOrEqualTo(0.05);
    assertThat(lsbds.get("inputs").get("eta").number()).isZero();
    assertThat(lsbds.get("logEvidence").number())
        .isCloseTo(
            rows.get("crbd-analytic").get("logEvidence").number(),
            within(4.5 * Math.hypot(0.05, 0.05)));
    assertThat(Files.readAllLines(folder.resolve("comparison.csv")))
        .hasSize(3)
        .anyMatch(
            line ->
                line.startsWith("lsbds,pruning,")
                    && line.contains("," + lsbds.get("logEvidence").number() + ","));
    Document released =
        rows("--models", "lsbds", "--particles", 20, "--replicates", 2).get("lsbds");
    assertThat(
            List.of(
                released.get("likelihood").text(),
                released.get("method").text(),
                released.get("runs").number()))
        .isEqualTo(List.of("simulation", "alive", 2.0));
    assertThat(
            rows("--models", "crb", "--simulate", "--max-effort", 100)
                .get("crb")
                .get("precisionReached")
                .bool())
        .isFalse();
  }

  @Test
  void aSecondComparisonKeepsTheFirstReportAndLeavesNoStaleFigure() throws IOException {
    rows("--models", "crb,tdbd", "--particles", 50, "--replicates", 2);
    String first = Files.readString(folder.resolve("report.html"));
    Path own = Files.copy(folder.resolve("comparison.svg"), folder.resolve("figure-1.svg"));
    Cli second =
        Cli.run(
                "compare",
                TREE,
                "--models",
                "crb",
                "--particles",
                50,
                "--replicates",
                2,
                "--out",
                folder)
            .ok();
    assertThat(second.err()).contains("It is kept in " + folder.resolve("earlier-1"));
    assertThat(folder.resolve("earlier-1/report.html")).hasContent(first);
    String page = Files.readString(folder.resolve("report.html"));
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(
              files.filter(
                  file ->
                      file.toString().endsWith(".svg")
                          && !page.contains(TextFiles.read(file).text())))
          .containsExactly(own);
    }
  }
}
