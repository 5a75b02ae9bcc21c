package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.data.Document;

class PrecisionTest {
  private static final String SERIES =
      "input m ~ normal(0, 1)\nrepeat(4, function() { observe(normal(sample(normal(m, 1)), 1), 0) })\nm";
  private static final double EXACT = -2 * Math.log(4 * Math.PI) - Math.log(3) / 2;

  @TempDir Path folder;

  private Cli run(String model, String flags) throws IOException {
    return Cli.run(
        Stream.concat(
                Stream.of("run", Files.writeString(folder.resolve("m.ppl"), model), "--seed", 1),
                Stream.of(flags.split(" ", -1)))
            .toArray());
  }

  private static void assertNotReached(Document result, String reason) {
    assertThat(result.get("precisionReached").bool()).isFalse();
    assertThat(result.get("logEvidence").number()).isFinite();
    assertThat(result.get("warnings").value().toString()).contains("was not reached", reason);
  }

  @Test
  void itReachesThePrecisionWithOneAnswerForASeed() throws IOException {
    Path samples = folder.resolve("s.csv");
    Document result = run(SERIES, "--precision 0.005 --json --samples " + samples).json();
    assertThat(result.get("precisionReached").bool()).isTrue();
    assertThat(result.get("standardError").number()).isBetween(0.001, 0.005);
    assertThat(result.get("logEvidence").number()).isCloseTo(EXACT, within(4.5 * 0.005));
    assertThat(result.get("warnings").items()).isEmpty();
    assertThat(
            Files.readAllLines(samples).stream()
                .skip(1)
                .map(row -> Double.valueOf(row.split(",", -1)[1]))
                .distinct())
        .containsExactlyElementsOf(
            result.get("logEvidences").items().stream().map(Document::number).toList());
    assertThat(
            run(SERIES, "--precision 0.005 --json --threads 3").json().get("logEvidences").value())
        .isEqualTo(result.get("logEvidences").value());
  }

  @ParameterizedTest
  @ValueSource(strings = {"aligned", "alive"})
  void aGuidedSeedHasOneAnswerOnBothEngines(String method) throws IOException {
    String flags = "--guide learned --particles 600 --json --method " + method;
    assertThat(run(SERIES, flags + " --engine actors --threads 3").json().get("posterior").value())
        .isEqualTo(
            run(SERIES, flags + " --engine batched --threads 1").json().get("posterior").value());
  }

  @Test
  void theCapAndTheTimeoutEndItHonestly() throws IOException {
    Document capped = run(SERIES, "--precision 0.0001 --max-effort 50000 --json").json();
    assertNotReached(capped, "--max-effort");
    assertThat(capped.get("effort").number()).isBetween(25_000.0, 50_000.0);
    assertThat(run(SERIES, "--precision 0.1 --max-effort 3").ok().out()).contains("NOT reached");
    assertNotReached(
        run(SERIES, "--precision 1e-6 --max-effort 1e9 --timeout 3 --json").json(), "--timeout");
  }

  /** Runs from the prior agree to within the loose target, yet all are far below the exact 12.5. */
  @Test
  void weightsWithHeavyTailsAreNotTakenForPrecise() throws IOException {
    String model = "weight(sample(normal(0, 5)))";
    assertNotReached(
        run(model, "--precision 0.5 --method importance --max-effort 2e6 --json").json(),
        "too low");
    Document chosen = run(model, "--precision 0.05 --json").json();
    assertThat(chosen.get("precisionReached").bool()).isTrue();
    assertThat(chosen.get("logEvidence").number()).isCloseTo(12.5, within(4 * 0.05));
  }

  @Test
  @Tag("slow")
  void aFullHeapEndsItHonestly() throws IOException, InterruptedException {
    Path model =
        Files.writeString(
            folder.resolve("m.ppl"),
            "xs = repeat(100, function() { sample(normal(0, 1)) })\nweight(5 * xs[0])\nweight(0)\nsum(xs)");
    Process process = Cli.process("100m", "run", model, "--precision", 0.1, "--seed", 1).start();
    assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("NOT reached", "the heap holds", "log evidence")
        .doesNotContain("\tat ");
    assertThat(process.waitFor()).isZero();
  }

  @Test
  void choicesThatDoNotGoTogetherAreRefused() throws IOException {
    run(SERIES, "--precision 0").refused(2, "above 0");
    run(SERIES, "--precision 0.1 --particles 5").refused(2, "leave out --particles");
    run(SERIES, "--precision 0.1 --replicates 5").refused(2, "leave out --replicates");
    run(SERIES, "--precision 0.1 --method pmmh").refused(2, "no evidence");
    run(SERIES, "--guide learned --method unaligned").refused(2, "the same barriers");
    run(SERIES, "--max-effort 5").refused(2, "needs --precision");
    String indirect = "s = sample(exponential(1))\ninput x ~ normal(0, s)\nweight(-abs(x))";
    run(indirect, "--guide learned").refused(2, "depends on a sample");
    assertThat(run(indirect, "--precision 0.1").ok().err()).contains("no guide is learned");
    assertThat(run("flip()", "--guide learned").ok().err())
        .contains("a learned guide does nothing");
    assertThat(
            run(
                    "input l ~ normal(0, 1000)\nobserve(poisson(exp(l)), 3)",
                    "--guide learned --engine batched")
                .ok()
                .err())
        .contains("no number can hold");
  }

  /** What a kill leaves is the first rows and a torn one. The folder starts in format 1. */
  @Test
  @Tag("slow")
  void anExperimentResumesToTheSameNumbers() throws IOException {
    Files.writeString(folder.resolve("m.ppl"), SERIES);
    Path config =
        Files.writeString(
            folder.resolve("e.yaml"),
            "models: m.ppl\nparticles: 50\nreplicates: 2\nengine: batched\n");
    Path out = folder.resolve("out");
    Document before =
        Cli.run("experiment", config, "--out", out, "--json").json().get("cells").items().get(0);
    assertThat(out.resolve("summary.json")).content().contains("\"formatVersion\" : 1");
    Files.writeString(
        config,
        "models: [{model: m.ppl, guides: [prior, learned]}, {model: m.ppl, precision: 0.05}]\nparticles: 50\nreplicates: 2\nengine: batched\n");
    Document whole = Cli.run("experiment", config, "--out", out, "--json").json();
    assertThat(out.resolve("summary.json")).content().contains("\"formatVersion\" : 2");
    assertThat(whole.get("cells").items().get(0).value()).isEqualTo(before.value());
    assertThat(whole.get("precisionReached").bool()).isTrue();
    List<String> rows = Files.readAllLines(out.resolve("results.csv"));
    Files.writeString(
        out.resolve("results.csv"),
        String.join("\n", rows.subList(0, rows.size() - 2)) + "\nc12,m.p");
    assertThat(Cli.run("experiment", config, "--out", out, "--json", "--threads", 1).json().value())
        .isEqualTo(whole.value());
    assertThat(Cli.run("report", out, "--json").json().value()).isEqualTo(whole.value());
  }
}
