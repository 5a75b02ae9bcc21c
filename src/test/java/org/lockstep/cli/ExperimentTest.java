package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.language.data.Document;
import org.lockstep.study.report.Table;
import org.lockstep.testing.Programs;

class ExperimentTest {
  private static final String HOSTILE = "<b>&\"=1+1";

  @TempDir Path folder;
  private Path config;
  private Path out;

  private void write(String model, String yaml) throws IOException {
    Files.writeString(folder.resolve("m.ppl"), model);
    config = Files.writeString(folder.resolve("e.yaml"), yaml);
    out = folder.resolve("out");
  }

  private Cli run(Object... more) {
    return Cli.run(
        Stream.concat(Stream.of("experiment", config, "--out", out), Arrays.stream(more))
            .toArray());
  }

  static List<String> column(Path out, String... names) throws IOException {
    try (CSVParser rows =
        CSVParser.parse(
            out.resolve("results.csv"),
            StandardCharsets.UTF_8,
            CSVFormat.DEFAULT.builder().setHeader().get())) {
      return rows.stream()
          .map(row -> Arrays.stream(names).map(row::get).collect(Collectors.joining(" ")))
          .sorted()
          .toList();
    }
  }

  @Test
  @Tag("slow")
  void aKilledProcessIsResumedToTheSameNumbers() throws IOException, InterruptedException {
    write(
        Programs.example("shared-helper.ppl"),
        "models: m.ppl\nmethods: [aligned, unaligned]\nparticles: 1000\nreplicates: 25\n");
    Process process =
        Cli.process("256m", "experiment", config, "--out", out)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    Path results = out.resolve("results.csv");
    try {
      while (process.isAlive()
          && (!Files.exists(results) || Files.readAllLines(results).size() < 3)) {
        Thread.sleep(5);
      }
      run().refused(2, "another Lockstep process");
    } finally {
      process.destroyForcibly().waitFor();
    }
    assertThat(Files.readAllLines(results).size()).isBetween(3, 50);
    Files.writeString(results, "c0123,m.ppl,\"half a li", StandardOpenOption.APPEND);
    assertThat(run("--engine", "batched").ok().err()).contains("already stored");
    Path fresh = folder.resolve("fresh");
    Cli.run("experiment", config, "--out", fresh, "--engine", "batched").ok();
    assertThat(column(out, "cell", "replicate", "seed", "log_evidence"))
        .hasSize(50)
        .isEqualTo(column(fresh, "cell", "replicate", "seed", "log_evidence"));
  }

  @Test
  void addedCellsKeepEarlierResultsAndChangesAreRefused() throws IOException {
    write("weight(sample(normal(0, 1)))", "models: m.ppl\nparticles: 5\nreplicates: 1\n");
    run().ok();
    List<String> first = column(out, "seed", "log_evidence");
    String[] row = first.get(0).split(" ", -1);
    assertThat(
            Cli.run("run", folder.resolve("m.ppl"), "--particles", 5, "--seed", row[0], "--json")
                .json()
                .get("logEvidence")
                .number())
        .isEqualTo(Double.parseDouble(row[1]));
    Files.write(
        config,
        "models: m.ppl\r\nparticles: [9, 5]\r\nreplicates: 2\r\n"
            .getBytes(StandardCharsets.UTF_16));
    run().ok();
    assertThat(column(out, "seed", "log_evidence")).hasSize(4).containsAll(first);
    String stored = Files.readString(out.resolve("results.csv"));
    run("--seed", 2).refused(2, "the seed was 1");
    Files.writeString(folder.resolve("m.ppl"), "weight(0)");
    run().refused(2, "m.ppl has changed");
    assertThat(out.resolve("results.csv")).hasContent(stored);
  }

  @Test
  void runsStoredWithAndWithoutPointsPoolToAMeanButNoQuantiles() throws IOException {
    write(
        "weight(-1)\nsample(normal(0, 1))",
        "{models: m.ppl, particles: 50, replicates: 1, compare: true}");
    assertThat(run("--json").ok().out()).contains("quantiles");
    Files.writeString(config, "{models: m.ppl, particles: 50, replicates: 2}");
    assertThat(run("--json").ok().out()).contains("\"mean\"").doesNotContain("quantiles");
  }

  /** Runs of one particle have no spread of their own, and their plain mean is the prior's. */
  @Test
  void thePosteriorsTableIsPooledAsTheJsonIs() throws IOException {
    write(
        "x = sample(normal(0, 1))\nobserve(normal(x, 1), 2)\nx",
        "{models: m.ppl, particles: 1, replicates: 20, posterior: {value: {mean: 1, sd: 0.70711}}}");
    Document pooled =
        run("--json").json().get("cells").items().get(0).get("posterior").get("value");
    assertThat(run().ok().out().replaceAll(" +", " "))
        .contains(
            "1 particle %s 1 %s 0.70711 "
                .formatted(
                    Table.figure(pooled.get("mean").number()),
                    Table.figure(pooled.get("sd").number())));
  }

  @Test
  void deadAndFailedRunsAreRecordedAndTheRestGoOn() throws IOException {
    write(
        "input x\nweight(log(x))",
        "models: m.ppl\nparams: {x: [-1, 0, 1]}\nparticles: 5\nreplicates: 1\n");
    assertThat(run().status()).isEqualTo(1);
    assertThat(column(out, "status", "log_evidence"))
        .containsExactly("failed ", "ok 0.0", "zero-evidence -Infinity");
    assertThat(out.resolve("report.html"))
        .content()
        .contains("1 of 1 at -inf", "the log weight is NaN");
  }

  @Test
  void namesStayText() throws Exception {
    write(
        "input s\nflip()",
        "title: '"
            + HOSTILE
            + "'\nmodels: '=1+1.ppl'\nparams: {s: '"
            + HOSTILE
            + "'}\nparticles: 5\nreplicates: 1\n");
    Files.move(folder.resolve("m.ppl"), folder.resolve("=1+1.ppl"));
    run().ok();
    assertThat(column(out, "model", "inputs")).containsExactly("'=1+1.ppl s=\"" + HOSTILE + "\"");
    assertThat(out.resolve("report.html"))
        .content()
        .doesNotContain("<b>")
        .contains("&lt;b&gt;&amp;&quot;");
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(out.resolve("evidence.svg").toFile())
                .getElementsByTagName("title")
                .item(0)
                .getTextContent())
        .contains(HOSTILE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          replicats: 3 => 3:1: unknown key 'replicats'; did you mean 'replicates'?
          replicates: many => 3:13: expected a whole number
          methods: [alinged] => 3:11: 'alinged' is not one of aligned, unaligned, importance, alive, tempered, pmmh, mcmc; did you mean 'aligned'?
          data: {x: none.csv} => 3:11: cannot read
          params: {y: 1} => 3:13:
          reference: closed-form => 3:12:
          essThresholds: [50] => 3:17: the ESS threshold is a share
          iterations: 10 => 3:13: 'iterations' only applies to the methods pmmh and mcmc
          methods: pmmh => 1:9:
          particles: 6 => 3:1: the key 'particles' appears twice
          """)
  void aBadConfigIsRefusedBeforeAnythingIsWritten(String line, String message) throws IOException {
    write("input x = 1", "models: m.ppl\nparticles: 5\n" + line + "\n");
    run().refused(2, "e.yaml:" + message);
    assertThat(out).doesNotExist();
  }

  @Test
  void aFolderThatCannotBeWrittenIsExplained() throws IOException {
    write("1", "models: m.ppl\nparticles: 5\n");
    Files.writeString(out, "");
    run().refused(1, "cannot write");
  }

  @Test
  void chainsAreSetBesideTheirQuadrature() throws IOException {
    write(
        "input m ~ normal(0, 1)\nobserve(normal(m, 1), 2)",
        """
   models: m.ppl
   methods: pmmh
   particles: 1
   replicates: 2
   iterations: 300
   warmup: 100
   engine: batched
   quadrature: {model: m.ppl, ranges: {m: [-5, 7]}}
   """);
    assertThat(run().ok().out())
        .containsPattern("pmmh.* 1(.0000)? .* 0.70711")
        .doesNotContain("evidence");
    assertThat(column(out, "method", "status", "log_evidence"))
        .containsExactly("pmmh ok ", "pmmh ok ");
    assertThat(out.resolve("histogram.svg")).content().contains(">exact<");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          e.yaml => replicates: 1 => compare: true => without the posteriors that a comparison needs
          e.yaml => replicates: 1 => maxSteps: 99 => the limits have changed
          d.csv => 1 => 2 => d.csv has changed
          lib.ppl => 1 => 2 => m.ppl has changed
          out/summary.json => "version" : " => "version" : "9 => they were made by Lockstep 9
          out/summary.json => "formatVersion" : 1 => "formatVersion" : 99 => a later release
          out/results.csv => log_evidence => evidence => not the columns that Lockstep wrote
          out/results.csv => ,ok, => ,ok,x => this row is damaged
          out/posteriors.jsonl => "posterior" => "other" => this line is damaged
          """)
  void aFolderThatCannotBeContinuedIsLeftAlone(String file, String from, String to, String message)
      throws IOException {
    Files.writeString(folder.resolve("d.csv"), "x\n1\n");
    Files.writeString(folder.resolve("lib.ppl"), "w = 1");
    write(
        "import \"lib.ppl\"\ninput d\nweight(w)",
        "models: m.ppl\ndata: {d: d.csv}\nparticles: 1\nreplicates: 1\n");
    run().ok();
    Files.writeString(
        folder.resolve(file), Files.readString(folder.resolve(file)).replace(from, to));
    String summary = Files.readString(out.resolve("summary.json"));
    run().refused(2, message);
    assertThat(out.resolve("summary.json")).hasContent(summary);
    Files.delete(out.resolve("summary.json"));
    run().refused(2, "no summary.json");
  }
}
