package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lockstep.language.data.Document;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.support.CsvText;
import org.lockstep.support.Source;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Workspace;
import org.lockstep.testing.Programs;
import org.w3c.dom.NodeList;

/** The {@code rates} command and its files. */
class RatesTest {
  /** Branches of length 7.5 in all. */
  private static final String TREE = "(%s:3,(%s:1.2,(%s:0.3,%s:0.3):0.9):1.8);\n";

  private static final List<String> PLAIN = List.of("a", "b", "c", "d");
  private static final List<String> HOSTILE =
      List.of(
          "</text><script>console.log(1)</script>",
          "=HYPERLINK(\"x\")",
          "a,b):1;[&x=1] end;",
          "O'Brien & {{title}} %s");

  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out");
  }

  private Path write(String name, String text) {
    TextFiles.write(folder.resolve(name), text);
    return folder.resolve(name);
  }

  private Path tree(List<String> names) {
    return write("t.nwk", TREE.formatted(names.stream().map(NewickWriter::label).toArray()));
  }

  private Cli rates(Path tree, Object model, Object... more) {
    return Cli.run(
        Stream.concat(Stream.of("rates", tree, "--model", model, "--out", out()), Stream.of(more))
            .toArray());
  }

  private Path edited(String model, String old, String replacement) {
    String text = Workspace.bundled(model).orElseThrow().text();
    assertThat(text).contains(old);
    return write("mine.ppl", text.replace(old, replacement));
  }

  private String read(String name) {
    return TextFiles.read(out().resolve(name)).text();
  }

  private List<CSVRecord> csv(String name) throws IOException {
    return CSVFormat.DEFAULT
        .builder()
        .setHeader()
        .get()
        .parse(new StringReader(read(name)))
        .getRecords();
  }

  private static List<Double> column(Document json, String table, String name) {
    return json.get(table).items().stream().map(row -> row.get(name).number()).toList();
  }

  /** Under pure birth, a gamma prior of shape 2 and rate 4 becomes one of shape 4 and rate 11.5. */
  @Test
  void anEditedPriorGivesTheExactPosterior() {
    Path model = edited("crb-analytic", "exponential(1)", "gamma(2, 0.25) // mine");
    Document json = rates(tree(PLAIN), model, "--json").json();
    double length = 3 + 1.2 + 0.3 + 0.3 + 0.9 + 1.8;
    for (String table : List.of("tips", "branches", "throughTime")) {
      for (Document row : json.get(table).items()) {
        assertThat(row.get("speciation").number()).isCloseTo(4 / (4 + length), withinPercentage(2));
        assertThat(row.get("extinction").number()).isZero();
        Map.of("speciation_low", 0.05, "net_diversification_high", 0.95)
            .forEach(
                (end, share) ->
                    assertThat(RegularizedGamma.P.value(4, row.get(end).number() * (4 + length)))
                        .isCloseTo(share, within(0.013)));
      }
    }
    assertThat(json.get("priors").get("lambda").text()).isEqualTo("gamma(2, 0.25)");
    assertThat(json.find("shifts")).isEmpty();
  }

  @Test
  void theJsonHasTheFilesRowsAndTheShiftsTheirPrior() throws IOException {
    Path model =
        edited(
            "lsbds-analytic",
            "input eta ~ exponential(tree.age)",
            "input wait ~ exponential(1)\neta = wait / 5");
    Document json = rates(tree(PLAIN), model, "--rho", "3/5", "--max-effort", 500, "--json").json();
    Map<String, String> files =
        Map.of("tips", "tips.csv", "branches", "branches.csv", "throughTime", "through-time.csv");
    for (Map.Entry<String, String> file : files.entrySet()) {
      List<CSVRecord> rows = csv(file.getValue());
      List<Document> items = json.get(file.getKey()).items();
      assertThat(items).hasSameSizeAs(rows);
      for (int i = 0; i < rows.size(); i++) {
        assertThat(items.get(i).entries()).hasSize(rows.get(i).size());
        for (Document cell : items.get(i).entries()) {
          String text = rows.get(i).get(cell.name());
          assertThat(cell.name().endsWith("name") ? text : (Object) Double.valueOf(text))
              .isEqualTo(cell.name().endsWith("name") ? cell.text() : (Object) cell.number());
        }
      }
    }
    assertThat(column(json, "branches", "first_tip")).containsExactly(1., 2., 2., 3., 3., 4.);
    assertThat(column(json, "branches", "last_tip")).containsExactly(1., 4., 2., 4., 3., 4.);
    assertThat(column(json, "branches", "parent")).containsExactly(0., 0., 2., 2., 4., 4.);
    for (Document branch : json.get("branches").items()) {
      double length = branch.get("start_age").number() - branch.get("end_age").number();
      double chance = branch.get("shift_probability").number();
      assertThat(branch.get("shift_prior").number())
          .isCloseTo(length / (5 + length), withinPercentage(1));
      assertThat(branch.get("shift_bayes_factor").number())
          .isCloseTo(chance / (1 - chance) * 5 / length, withinPercentage(1));
    }
    assertThat(json.get("shifts").get("priorExpected").number())
        .isCloseTo(1.5, withinPercentage(1));
    assertThat(json.get("shifts").get("expected").number())
        .isGreaterThan(
            column(json, "branches", "shift_probability").stream().reduce(0., Double::sum));
    assertThat(json.get("inputs").get("rho").number()).isEqualTo(0.6);
    assertThat(json.get("newick").text()).startsWith("(a:3,(b:1.2");
    assertThat(json.get("figures").entries())
        .hasSize(6)
        .allSatisfy(figure -> assertThat(Path.of(figure.text())).isNotEmptyFile());
    assertThat(Path.of(json.get("report").text())).content().contains("expected number of shifts");
  }

  @Test
  void threadsChangeNoFileAndWarningsReachEveryOutput() throws IOException {
    Path tree = write("t.nwk", "((a:0.001,b:0.001):0.002,c:0.003);");
    List<String> folders = new ArrayList<>();
    for (int threads : new int[] {1, 3}) {
      Cli run = rates(tree, "tdbd", "--threads", threads, "--max-effort", 100, "--json");
      assertThat(
              List.of(
                  run.err(), run.json().get("warnings").value().toString(), read("report.html")))
          .allSatisfy(text -> assertThat(text).contains("substitutions", "was not reached"));
      try (Stream<Path> files = Files.list(out())) {
        folders.add(
            files.sorted().map(file -> TextFiles.read(file).text()).collect(Collectors.joining()));
      }
    }
    assertThat(folders.get(1)).isEqualTo(folders.get(0));
  }

  @Test
  void hostileNamesStayText() throws Exception {
    Document json = rates(tree(HOSTILE), "clads0", "--max-effort", 200, "--json").json();
    assertThat(json.get("tips").items().stream().map(tip -> tip.get("name").text()))
        .containsExactlyElementsOf(HOSTILE);
    assertThat(read("report.html")).doesNotContain("<script").contains("&lt;script&gt;");
    org.w3c.dom.Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(out().resolve("speciation-tree.svg").toFile());
    NodeList texts = svg.getElementsByTagName("text");
    assertThat(IntStream.range(0, texts.getLength()).mapToObj(i -> texts.item(i).getTextContent()))
        .containsAll(HOSTILE);
    assertThat(svg.getElementsByTagName("script").getLength()).isZero();
    assertThat(csv("tips.csv").stream().map(row -> row.get("name")))
        .noneMatch(name -> name.startsWith("="))
        .map(CsvText::unguarded)
        .containsExactlyElementsOf(HOSTILE);
    assertThat(csv("branches.csv")).noneMatch(row -> row.get("first_name").startsWith("="));
    assertThat(NewickWriter.tips(Programs.data(new Source("a.nex", read("annotated.nex")))))
        .contains(HOSTILE);
  }

  @Test
  void branchesOfNoLengthAndRepeatedNamesAreKept() {
    Path tree = write("t.nwk", "((a:0,a:0):2,b:2,:2);");
    for (String model : List.of("clads1", "lsbds")) {
      rates(tree, model, "--resolve-polytomies", "--param", "lambda=0.5", "--max-effort", 200).ok();
      assertThat(read("branches.csv") + read("through-time.csv") + read("report.html"))
          .doesNotContain("NaN", "nan", "Infinity", ",inf");
      assertThat(NewickWriter.tips(Programs.data(new Source("a.nex", read("annotated.nex")))))
          .contains(List.of("a", "a_2", "b", "tip_4"));
    }
  }

  @Test
  void whatItCannotDoIsRefused() throws IOException {
    Path tree = tree(PLAIN);
    rates(tree, "birth-death").refused(2, "cannot tell the process of birth-death");

    rates(tree, "clads").refused(2, "is a library");
    rates(tree, "crb", "--rho", 60).refused(2, "--rho is the share");
    rates(tree, "crb", "--param", "eta=1").refused(2, "eta");
    rates(tree, "crb", "--rho", 0.5, "--param", "rho=1").refused(2, "given twice");
    assertThat(out()).doesNotExist();
    rates(
            tree,
            edited("clads0-analytic", "Likelihood(tree,", "Likelihood(tree.right,"),
            "--max-effort",
            50)
        .refused(2, "with the input 'tree' as it was given");
    Files.createDirectories(out());
    rates(Files.copy(tree, out().resolve("annotated.nex")), "crb").refused(2, "would replace");
    Files.createFile(out().resolve("summary.json"));
    rates(tree, "crb").refused(2, "holds a comparison");
  }

  @Test
  @Tag("browser")
  void aBrowserShowsRowsAndFansAndRunsNoName() throws IOException, InterruptedException {
    rates(tree(HOSTILE), "lsbds", "--max-effort", 500).ok();
    Browser rows = Browser.open(out().resolve("report.html"));
    assertThat(rows.dom()).doesNotContain("<script").contains("&lt;script&gt;console.log(1)");
    String large = NewickWriter.label(HOSTILE.get(0));
    for (int tip = 1; tip < 400; tip++) {
      large = "(" + large + ":0.1,t" + tip + ":" + tip / 10.0 + ")";
    }
    rates(write("large.nwk", large + ";"), "tdb").ok();
    Browser fan = Browser.open(out().resolve("report.html"));
    assertThat(rows.figures()).isEqualTo(6);
    assertThat(fan.figures()).as("none for an extinction rate of 0").isEqualTo(4);
    for (Browser opened : List.of(rows, fan)) {
      assertThat(opened.log()).doesNotContain("CONSOLE");
    }
  }

  @Test
  @Tag("r")
  void apeReadsTheAnnotatedTree() throws IOException, InterruptedException {
    rates(tree(List.of("Myotis sp. 2", "<b>", "c", "d")), "lsbds", "--max-effort", 500).ok();
    Process r =
        new ProcessBuilder(
                "Rscript",
                "-e",
                "t <- ape::read.nexus(commandArgs(TRUE)); cat(t$edge.length, t$tip.label, sep = '|')",
                out().resolve("annotated.nex").toString())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(r.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .isEqualTo("3|1.8|1.2|0.9|0.3|0.3|Myotis sp. 2|<b>|c|d");
    assertThat(r.waitFor()).isZero();
  }
}
