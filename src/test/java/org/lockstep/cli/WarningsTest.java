package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.data.Document;
import org.lockstep.support.Source;

/** Each warning, from {@code run} and from an experiment, in all that they print and store. */
class WarningsTest {
  private static final String LONG = "repeat(300, function() { weight(sample(normal(0, 1))) })";

  @TempDir Path folder;

  private static String warnings(Document result) {
    return result.get("warnings").items().stream()
        .map(Document::text)
        .collect(Collectors.joining("\n"));
  }

  private Cli run(String model, String flags) throws IOException {
    Path file = Files.writeString(folder.resolve("m.ppl"), model.replace("LONG", LONG));
    return Cli.run(
        Stream.concat(
                Stream.of("run", file, "--seed", 1, "--engine", "batched"),
                Stream.of(flags.split(" ", -1)))
            .toArray());
  }

  private Cli experiment(String yaml) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("e.yaml"), "{models: m.ppl, engine: batched, " + yaml + "}");
    return Cli.run("experiment", config, "--out", folder.resolve("out"), "--json");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          b = flip(); n = sample(poisson(3)); LONG; {b: b, n: n} => aligned => 100 => 1 => the draws of 'b', 'n' descend
          s = if flip() then "a" else "b"; LONG; {s: s} => alive => 100 => 1 => the draws of 's' descend
          LONG; x = sample(normal(0, 1)); LONG; {x: x} => aligned => 100 => 1 => the draws of 'x' descend
          weight(sample(normal(0, 100))) => aligned => 100 => 1 => the effective sample size collapsed
          weight(if flip() then 0 else -inf) => aligned => 1 => 30 => replicates, which count as zero evidence
          weight(sample(normal(0, 5))) => importance => 2 => 30 => its standard error too small
          if flip() then {a: 1} else {b: 1} => aligned => 100 => 1 => only some draws have a value for
          {f: function() { 1 }} => aligned => 1 => 1 => leaves out all or part of 'f'
          {xs: range(2000)} => aligned => 1 => 1 => leaves out all or part of 'xs'
          if flip() then weight(0) => aligned => 1 => 1 => no weight is aligned
          p = 1; p <- 2; p => aligned => 1 => 1 => binds nothing
          """)
  void smcWarns(String model, String method, int particles, int replicates, String warning)
      throws IOException {
    Path page = folder.resolve("r.html");
    Cli run =
        run(
            model,
            "--json --method "
                + method
                + " --particles "
                + particles
                + " --replicates "
                + replicates
                + " --report "
                + page);
    assertThat(List.of(warnings(run.json()), run.err(), text(page)))
        .allMatch(said -> said.contains(warning));
    assertExperimentWarns(
        "methods: " + method + ", particles: " + particles + ", replicates: " + replicates,
        warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          input k ~ categorical([1, 0]); input m ~ normal(0, 1) => 100 => 'k' never moved
          input x ~ normal(0, 5); weight(-1e3 * abs(abs(x) - 5)) => 300 => 'x' has R-hat
          input x ~ normal(0, 1) => 4 => too short to judge
          input k ~ binomial(0, 0.5); input x ~ uniform(0, 1); weight(1e4 * sample(normal(0, 1))) => 20 => raise --particles to about
          input x ~ normal(0, 1); weight(if flip() then 0 else -inf) => 20 => all particles die in some runs
          input l ~ uniform(0, 1000); poisson(exp(l)) == 1 => 100 => proposals reached a limit and were rejected
          input p ~ beta(0.01, 0.01) => 100 => closer to the edge of a prior
          """)
  void chainsWarn(String model, int iterations, String warning) throws IOException {
    assertThat(
            warnings(
                run(
                        model,
                        "--json --method pmmh --particles 1 --chains 6 --warmup 100 --iterations "
                            + iterations)
                    .json()))
        .contains(warning);
    assertExperimentWarns(
        "methods: pmmh, particles: 1, replicates: 6, warmup: 100, iterations: " + iterations,
        warning);
  }

  private void assertExperimentWarns(String yaml, String warning) throws IOException {
    Path out = folder.resolve("out");
    assertThat(
            List.of(
                warnings(experiment(yaml).json()),
                Cli.run("report", out).ok().out(),
                text(out.resolve("report.html")),
                Files.readString(out.resolve("findings.json"))))
        .allMatch(said -> said.contains(warning));
  }

  private static String text(Path page) throws IOException {
    return Files.readString(page).replace("&#39;", "'");
  }

  /** Hardly a first ancestor is left, which does no harm to any of these. */
  @ParameterizedTest
  @ValueSource(strings = {"aligned", "alive"})
  void constantsAndLateDrawsAreNotCalledThinnedOut(String method) throws IOException {
    Path page = folder.resolve("r.html");
    String model =
        "input given ~ normal(0, 1); repeat(2000, function() { weight(if flip(0.8) then 0 else -inf) })\nx = sample(normal(0, 1)); weight(-x * x)\n{given: given, fixed: {root: sqrt(2)}, x: x, rare: flip(0.05)}";
    assertThat(
            run(model, "--particles 200 --param given=0.5 --method " + method + " --report " + page)
                .ok()
                .err())
        .isEmpty();
    assertThat(page)
        .content()
        .containsPattern("descend from [123] of the first 200")
        .contains("first ancestors left", "Every draw of fixed.root is 1.4142")
        .doesNotContain("Posterior of fixed.root");
  }

  /** Leaving out the runs that reach the cap would pool to far above the exact -3.9. */
  @Test
  void failedRunsWithholdEveryPooledFigure() throws IOException {
    Files.writeString(
        folder.resolve("m.ppl"), "x = flip(0.02)\nweight(0)\nweight(if x then 0 else -inf)\nx");
    Cli made =
        experiment(
            "methods: alive, particles: 10, replicates: 40, maxAttempts: 500, reference: -3.9, posterior: {value: {mean: 1}}");
    assertThat(made.status()).isEqualTo(1);
    Document cell = Document.json(new Source("out", made.out())).get("cells").items().get(0);
    assertThat(cell.get("failed").number()).isBetween(1.0, 39.0);
    assertThat(cell.get("logEvidence").text()).isEqualTo("NaN");
    assertThat(Cli.run("report", folder.resolve("out")).out())
        .containsPattern("alive, 10 particles +40 +0 +\\d+( +-){6} ")
        .containsPattern("alive, 10 particles +- +1( +-){4}")
        .contains("nothing is pooled");
  }

  @Test
  void aProgramThatEndsInALoopOfWeightsHasNothingToLeaveOut() throws IOException {
    assertThat(
            run("repeat(2, function() { repeat(2, function() { weight(0) }) })", "--json")
                .ok()
                .err())
        .isEmpty();
  }

  @Test
  void aSingleRunsWarningsAreInItsRow() throws IOException {
    Files.writeString(folder.resolve("m.ppl"), "m = flip()\n" + LONG + "\n{m: m}");
    experiment("particles: 100, replicates: 1").ok();
    assertThat(folder.resolve("out/results.csv")).content().contains("the draws of 'm'");
  }

  @Test
  void aLogSaysWhichQuantitiesItLacks() throws IOException {
    assertThat(
            run(
                    "input x ~ normal(0, 1)\nif x > 2 then {rare: 1} else {}",
                    "--method pmmh --particles 1 --chains 1 --samples " + folder.resolve("a.log"))
                .ok()
                .err())
        .contains("'rare' is not in");
  }
}
