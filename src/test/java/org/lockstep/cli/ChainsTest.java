package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lockstep.language.data.Document;

class ChainsTest {
  @TempDir Path folder;

  private Cli run(Object... more) throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("m.ppl"),
            "input m ~ normal(0, 1)\nobserve(normal(sample(normal(m, 1)), 1), 2)\n{\"=a b\": m > 0}");
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "run",
                    model,
                    "--method",
                    "pmmh",
                    "--particles",
                    20,
                    "--iterations",
                    50,
                    "--warmup",
                    20,
                    "--chains",
                    3,
                    "--seed",
                    1),
                Arrays.stream(more))
            .toArray());
  }

  @Test
  void aSeedGivesTheSameDrawsOnEveryEngineAndClaimsNoEvidence() throws IOException {
    Document json = run("--json", "--samples", folder.resolve("a.csv"), "--threads", 1).json();
    assertThat(json.find("logEvidence")).isEmpty();
    assertThat(json.get("posterior").get("m").get("rHat").number()).isPositive();
    assertThat(
            run("--samples", folder.resolve("b.csv"), "--engine", "actors", "--threads", 3)
                .ok()
                .err())
        .contains("unreliable");
    assertThat(Files.readAllLines(folder.resolve("a.csv")))
        .hasSize(151)
        .startsWith(".iteration,.chain,.log_prior,.log_likelihood,m,'=a b")
        .isEqualTo(Files.readAllLines(folder.resolve("b.csv")));
  }

  @Test
  void tracerLogsCountTheirStatesAndARejectionKeepsTheEstimate() throws IOException {
    run("--samples", folder.resolve("a.log"), "--report", folder.resolve("r.html")).ok();
    List<String[]> rows =
        Files.readAllLines(folder.resolve("a.log")).stream()
            .map(line -> line.split("\t", -1))
            .toList();
    assertThat(rows.get(0))
        .containsExactly("state", ".chain", ".log_prior", ".log_likelihood", "m", "_a_b");
    assertThat(rows.stream().skip(1).map(row -> Integer.valueOf(row[0])))
        .isEqualTo(IntStream.rangeClosed(1, 150).boxed().toList());
    assertThat(rows.stream().map(row -> row[3] + row[4]).distinct().count())
        .isEqualTo(rows.stream().map(row -> row[4]).distinct().count())
        .isLessThan(140);
    assertThat(Files.readAllLines(folder.resolve("a-chain3.log"))).hasSize(51);
    assertThat(folder.resolve("r-trace.svg")).content().contains("chain 3");
  }

  @Test
  void flagsThatWouldDoNothingAreRefused() throws IOException {
    run("--replicates", 2).refused(2, "--chains, not --replicates");
    Cli.run("run", "experiments/state-space.ppl", "--iterations", 5)
        .refused(2, "--iterations needs --method pmmh");
    assertThat(
            Cli.run(
                    "run",
                    "experiments/state-space.ppl",
                    "--method",
                    "alive",
                    "--resampler",
                    "residual")
                .ok()
                .err())
        .contains("do nothing");
  }
}
