package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lockstep.language.data.Document;
import org.lockstep.support.Source;

/** Results that are more than a few numbers, in summaries and in files. */
class SamplesTest {
  private static final String TREES =
      """
      function tip(name) { {age: 0, isLeaf: true, name: name} }
      function join(age, left, right) { {age: age, isLeaf: false, left: left, right: right} }
      near = flip(0.25)
      weight(sample(normal(0, 1)))
      pair = if near then join(1, tip("b"), tip("a")) else join(1, tip("a"), tip("O'Brien's bat"))
      {tree: join(3, pair, tip(if near then "O'Brien's bat" else "b")), xs: [near, {deep: 2}]}""";

  @TempDir Path folder;

  private Cli run(String model, Object... flags) throws IOException {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "run",
                    Files.writeString(folder.resolve("m.ppl"), model),
                    "--seed",
                    1,
                    "--engine",
                    "batched",
                    "--json"),
                Stream.of(flags))
            .toArray());
  }

  @Test
  void listsRecordsAndTreesAreSummarised() throws IOException {
    Document posterior = run(TREES, "--particles", 10_000).json().get("posterior");
    assertThat(posterior.entries())
        .extracting(Document::name)
        .containsExactly("tree.age", "xs[0]", "xs[1].deep", "tree.topology");
    double near = posterior.get("xs[0]").get("mean").number();
    // The weights leave 1/e of the draws' worth.
    assertThat(near).isCloseTo(0.25, within(4.5 * Math.sqrt(0.25 * 0.75 * (Math.E + 1) / 10_000)));
    assertThat(
            posterior
                .get("tree.topology")
                .get("probabilities")
                .get("('O''Brien''s bat',(a,b));")
                .number())
        .isCloseTo(near, within(1e-12));
  }

  @Test
  void wholeValuesCarryTheirReplicatesWeight() throws IOException {
    Path lines = folder.resolve("s.jsonl");
    Path table = folder.resolve("s.csv");
    List<Document> logs =
        run(TREES, "--particles", 1, "--replicates", 3, "--samples", lines)
            .json()
            .get("logEvidences")
            .items();
    run(TREES, "--particles", 1, "--replicates", 3, "--samples", table).ok();
    for (int i = 0; i < 3; i++) {
      Document draw = Document.json(new Source("line", Files.readAllLines(lines).get(i)));
      assertThat(draw.get(".log_weight").number()).isEqualTo(logs.get(i).number());
      assertThat(draw.get("xs").items().get(1).get("deep").number()).isEqualTo(2);
      assertThat(draw.get("tree").text())
          .isIn("((b:1,a:1):2,'O''Brien''s bat':3);", "((a:1,'O''Brien''s bat':1):2,b:3);");
      assertThat(Files.readAllLines(table).get(i + 1))
          .startsWith((i + 1) + "," + logs.get(i).number() + ",\"" + draw.get("tree").text());
    }
  }

  @Test
  void aTableOfDrawsCountsEachRunByItsEvidence() throws IOException {
    Path file = folder.resolve("s.draws.json");
    // With one particle in a run, only the evidence tells the posterior from the prior.
    double heads =
        run(
                "x = flip()\nweight(if x then log(9) else 0)\nif x then {x: x, s: \"a\\nb\"} else {x: x, p: [inf]}",
                "--particles",
                1,
                "--replicates",
                200,
                "--samples",
                file)
            .json()
            .get("posterior")
            .get("x")
            .get("mean")
            .number();
    Document table = Document.json(new Source("table", Files.readString(file)));
    assertThat(table.get("columns").entries())
        .extracting(column -> column.name() + " " + column.text())
        .containsExactlyInAnyOrder("x boolean", "s string", "p[0] number");
    List<Document> rows = table.get("rows").items();
    assertThat(rows).hasSize(200).allMatch(row -> row.items().size() == 3);
    // Resampling rounds each of about 50 stretches of tails, with an sd of at most half a row.
    assertThat(rows.stream().filter(row -> row.items().get(0).bool()).count() / 200.0)
        .isCloseTo(heads, within(4.5 * 0.5 * Math.sqrt(50) / 200));
    assertThat(heads).isGreaterThan(0.8);
  }

  @Test
  void aTreeSampleHasEqualWeights() throws IOException {
    Path trees = folder.resolve("s.trees");
    double near =
        run(TREES, "--particles", 50, "--replicates", 4, "--samples", trees)
            .json()
            .get("posterior")
            .get("xs[0]")
            .get("mean")
            .number();
    int b =
        Files.readAllLines(trees).stream()
            .filter(line -> line.matches(" +\\d b,?"))
            .mapToInt(line -> line.strip().charAt(0) - '0')
            .findFirst()
            .orElseThrow();
    // Resampling rounds each of about 60 stretches of like trees, with an sd of 0.4 trees each.
    assertThat(
            Files.readAllLines(trees).stream()
                    .filter(line -> line.contains("= [&R] ((" + b + ":1"))
                    .count()
                / 200.0)
        .isCloseTo(near, within(4.5 * 0.4 * Math.sqrt(60) / 200));
    assertThat(Cli.run("tree", trees, "--pick-tree", 200).ok().out())
        .contains("3 tips, root age 3, total length 7");
    assertThat(run("1", "--samples", folder.resolve("none.trees")).ok().err())
        .contains("returns no tree");
  }

  @Test
  @org.junit.jupiter.api.Tag("r")
  void apeReadsTheTreeSampleOfAChain() throws IOException, InterruptedException {
    Path trees = folder.resolve("s.trees");
    run(
            "input x ~ normal(0, 1)\n" + TREES.replace("O'Brien's bat", "Myotis sp. 2"),
            "--method",
            "pmmh",
            "--particles",
            2,
            "--iterations",
            10,
            "--warmup",
            0,
            "--samples",
            trees)
        .ok();
    Process r =
        new ProcessBuilder(
                "Rscript",
                "-e",
                "t <- ape::read.nexus(commandArgs(TRUE)); cat(length(t), sum(t[[40]]$edge.length), sort(t[[1]]$tip.label, method = 'radix'), sep = '|')",
                trees.toString())
            .redirectErrorStream(true)
            .start();
    assertThat(
            new String(r.getInputStream().readAllBytes(), StandardCharsets.UTF_8).replace("'", ""))
        .isEqualTo("40|7|Myotis sp. 2|a|b");
  }
}
