package org.lockstep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lockstep.language.data.Document;

/** The options for trees, and the warning about units, in every command that reads one. */
class TreeFlagsTest {
  @TempDir Path folder;
  private Path inYears;
  private Path dated;

  @BeforeEach
  void writeTrees() throws IOException {
    inYears = folder.resolve("years.nwk.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(inYears))) {
      out.write("((a:2e6,b:2e6):6e6,c:8e6);".getBytes(UTF_8));
    }
    dated = Files.writeString(folder.resolve("dated.nwk"), "((a:2,b:2):6,c:8);");
  }

  /** Runs a command line whose words are separated by spaces. Each %s takes a file. */
  private static Cli cli(String line, Path... files) {
    Object[] words = line.split(" ", -1);
    for (int i = 0, next = 0; i < words.length; i++) {
      if (words[i].toString().contains("%s")) {
        words[i] = words[i].toString().formatted(files[next++]);
      }
    }
    return Cli.run(words);
  }

  private static String warnings(Cli done) {
    return done.json().get("warnings").value().toString();
  }

  @Test
  void treeWarnsAndRescales() throws IOException {
    assertThat(warnings(cli("tree %s --json", inYears))).contains("in years", "--root-age");
    Cli rescaled = cli("tree %s --root-age 0.5 --json", inYears);
    assertThat(rescaled.json().get("totalLength").number()).isEqualTo(1.125);
    assertThat(warnings(rescaled)).isEqualTo("[]");
    cli("tree %s --root-age 0", inYears).refused(2, "above 0");
    Path rough = Files.writeString(folder.resolve("rough.nwk"), "(a:9.9,b:10);");
    cli("tree %s", rough).refused(2, "--tip-tolerance");
    cli("tree %s --tip-tolerance 1%", rough).ok();
    cli("tree %s --tip-tolerance 2", rough).refused(2, "such as 0.02 or 2%");
  }

  @Test
  void onlyModelsWithBundledCodeWarnOfUnits() throws IOException {
    Path own = Files.writeString(folder.resolve("own.ppl"), "input tree\ntree.age\n");
    Path importing =
        Files.writeString(folder.resolve("importing.ppl"), "import \"closed-form\"\ntree.age\n");
    assertThat(warnings(cli("analyze crb --data tree=%s --json", inYears))).contains("--root-age");
    assertThat(warnings(cli("analyze %s --data tree=%s --json", own, inYears))).isEqualTo("[]");
    Path report = folder.resolve("r.html");
    String run = "run %s --data tree=%s --particles 5 --report %s --json";
    assertThat(warnings(cli(run, importing, inYears, report))).contains("--root-age");
    assertThat(report).content().contains("in years");
    Document rescaled = cli(run + " --root-age 8", importing, inYears, report).json();
    assertThat(rescaled.get("posterior").get("value").get("mean").number()).isEqualTo(8);
    assertThat(rescaled.get("inputs").get("tree").get("rootAge").number()).isEqualTo(8);
  }

  @Test
  void aRootAgeWithoutATreeIsNotIgnored() throws IOException {
    Path model = Files.writeString(folder.resolve("m.ppl"), "input d = 1\n1\n");
    Path table = Files.writeString(folder.resolve("d.csv"), "y\n1\n");
    cli("analyze %s --root-age 8", model).refused(2, "need a tree");
    assertThat(warnings(cli("analyze %s --data d=%s --root-age 8 --json", model, table)))
        .contains("do nothing");
  }

  @Test
  void compareRescalesAndTakesRhoAsAFraction() {
    String compare =
        "compare %s --models crb,crbd --param lambda=0.1 --param epsilon=0.5 --particles 5 --replicates 2 --out %s --json";
    Document rescaled =
        cli(compare + " --root-age 8 --rho 3/4", inYears, folder.resolve("a")).json();
    Document plain = cli(compare + " --rho 75%", dated, folder.resolve("b")).json();
    assertThat(bestEvidence(rescaled)).isEqualTo(bestEvidence(plain)).isFinite();
    assertThat(rescaled.get("inputs").get("rho").number()).isEqualTo(0.75);
    assertThat(warnings(cli(compare, inYears, folder.resolve("c")))).contains("--root-age");
    assertThat(folder.resolve("c/report.html")).content().contains("in years");
  }

  private static double bestEvidence(Document comparison) {
    return comparison.get("models").items().get(0).get("logEvidence").number();
  }

  @Test
  void whatRescalesATreeIsPartOfItsCell() throws IOException {
    Files.writeString(folder.resolve("m.ppl"), "input tree\nweight(-tree.age)\n");
    Files.writeString(folder.resolve("clock.t"), "[&clockrate=0.5] (a:2,b:2);");
    assertThat(results("dated.nwk}\nresolvePolytomies: yes"))
        .contains(",tree=dated.nwk,", ",-8.0,");
    assertThat(results("years.nwk.gz}\nrootAge: 3\ntipTolerance: 2%"))
        .contains(",tree=years.nwk.gz [rootAge 3] [tipTolerance 0.02],", ",-3.0,");
    assertThat(results("clock.t}")).contains(",tree=clock.t [clockRate 0.5],", ",-4.0,");
    cli("experiment %s", config("dated.nwk}\nrootAge: -1")).refused(2, "e.yaml:5:10: the root age");
  }

  @Test
  void noIsTextUnlessItsInputIsABoolean() throws IOException {
    Files.writeString(folder.resolve("m.ppl"), "input tree\ninput country\ninput on = true\n1\n");
    assertThat(results("dated.nwk}\nparams: {country: NO, 'on': no}"))
        .contains("country=\"\"NO\"\", on=false,");
  }

  private Path config(String rest) throws IOException {
    return Files.writeString(
        folder.resolve("e.yaml"),
        "models: m.ppl\nparticles: 1\nreplicates: 1\ndata: {tree: " + rest + "\n");
  }

  private String results(String rest) throws IOException {
    Path out = Files.createTempDirectory(folder, "out");
    cli("experiment %s --out %s", config(rest), out).ok();
    return Files.readString(out.resolve("results.csv"));
  }
}
