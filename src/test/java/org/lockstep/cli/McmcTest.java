package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.inference.method.MethodChoices;
import org.lockstep.language.data.Document;
import org.lockstep.language.distribution.Continuous;

/** {@code --method mcmc}, as a user meets it. */
class McmcTest {
  private static final String NORMAL =
      "input m ~ normal(0, 1)\nx = sample(normal(m, 1))\nobserve(normal(x, 1), 3)\n{x: x, one: 1}";

  @TempDir Path folder;

  private Cli run(String model, Object... more) throws IOException {
    Path file = Files.writeString(folder.resolve("m.ppl"), model);
    return Cli.run(
        Stream.concat(Stream.of("run", file, "--method", "mcmc", "--seed", 1), Arrays.stream(more))
            .toArray());
  }

  private Cli experiment(String config) throws IOException {
    Files.writeString(folder.resolve("m.ppl"), NORMAL);
    return Cli.run(
        "experiment",
        Files.writeString(folder.resolve("e.yaml"), "models: m.ppl\nreplicates: 2\n" + config),
        "--out",
        folder.resolve("out"));
  }

  @Test
  void aSeedGivesTheSameDrawsOnAnyThreadsAndTheLogHoldsTheirDensities() throws IOException {
    Document json =
        run(NORMAL, "--json", "--threads", 1, "--samples", folder.resolve("a.csv")).json();
    assertThat(json.get("method").text()).isEqualTo("mcmc");
    assertThat(json.get("acceptanceRate").number()).isBetween(0.1, 0.9);
    assertThat(json.get("warnings").items()).isEmpty();
    assertThat(List.of("logEvidence", "particles", "advice"))
        .allMatch(key -> json.find(key).isEmpty());
    // The posterior sd is 0.82, so with 1,000 effective draws this is 4 standard errors.
    assertThat(json.get("posterior").get("m").get("ess").number()).isGreaterThan(1000);
    assertThat(json.get("posterior").get("m").get("mean").number()).isCloseTo(1, within(0.1));

    assertThat(
            run(
                    NORMAL,
                    "--threads",
                    3,
                    "--samples",
                    folder.resolve("b.csv"),
                    "--report",
                    folder.resolve("r.html"))
                .ok()
                .out())
        .contains("method mcmc", "tail ESS");
    assertThat(folder.resolve("r-ranks.svg")).content().contains("Ranks of m", "chain 4");
    List<String> rows = Files.readAllLines(folder.resolve("a.csv"));
    assertThat(rows)
        .hasSize(8001)
        .startsWith(".iteration,.chain,.log_prior,.log_likelihood,m,x,one")
        .isEqualTo(Files.readAllLines(folder.resolve("b.csv")));
    double[] last =
        Arrays.stream(rows.get(8000).split(",", -1)).mapToDouble(Double::parseDouble).toArray();
    Continuous standard = new Continuous.Normal(0, 1);
    assertThat(last[2])
        .isCloseTo(
            standard.logDensity(last[4]) + standard.logDensity(last[5] - last[4]), within(1e-9));
    assertThat(last[3]).isCloseTo(standard.logDensity(3 - last[5]), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {stuck: k, free: flip(), fixed: 2} | 'stuck' never moved
          {stuck: toString(k), free: flip()} | 'stuck' never moved
          toString(k)                        | the chains disagree on the probabilities of 'value'
          """)
  void aRandomQuantityThatIsStuckDrawsAWarning(String result, String warning) throws IOException {
    String locked =
        "k = sample(discreteUniform(1, 9))\nrepeat(30, function() { if sample(discreteUniform(1, 9)) != k then weight(-inf) })\n";
    assertThat(run(locked + result, "--iterations", 50, "--warmup", 10).ok().err())
        .contains(warning)
        .doesNotContain("'fixed'");
  }

  @Test
  void flagsThatWouldDoNothingAreRefused() throws IOException {
    for (String flag :
        List.of(
            "--particles 9",
            "--filter alive",
            "--resampler systematic",
            "--ess-threshold 0.5",
            "--guide prior",
            "--precision 0.1",
            "--replicates 2")) {
      String[] words = flag.split(" ", -1);
      run(NORMAL, words[0], words[1]).refused(2, words[0]);
    }
    MethodChoices choices = new MethodChoices();
    choices.method = "mcmc";
    assertThat(choices.warnings()).isEmpty();
    choices.particles = 9;
    assertThat(choices.warnings()).singleElement().asString().contains("do nothing");
  }

  @Test
  void runawaysEndAtTheLimitsOrTheTimeout() throws IOException {
    run("function f() { flip(); f() }\nf()", "--max-barriers", 100).refused(1, "--max-barriers");
    run("function f() { flip(); 1 + f() }\nf()", "--max-depth", 100).refused(1, "--max-depth");
    String loops = "function f() { f() }\nif flip(0.01) then f() else 1";
    assertThat(run(loops, "--max-steps", 1000).ok().err())
        .contains("proposals reached a limit", "--max-steps");
    run(loops, "--max-steps", Long.MAX_VALUE, "--timeout", 0.3).refused(1, "--timeout");
    run(NORMAL, "--warmup", 1_000_000_000, "--timeout", 0.3).refused(1, "--timeout");
  }

  @Test
  void anErrorIsTheSameOnAnyThreadsAndFollowsWhatWasPrinted() throws IOException {
    String model =
        "x = sample(normal(0, 1))\nprint(\"seen\")\nif x > 3.2 then error(toString(print(x)))\nx";
    Cli failed = run(model, "--threads", 1);
    failed.refused(1, "m.ppl:3:");
    assertThat(failed.err())
        .containsPattern("(?s)m.ppl:2:1 .chain 1.: .?seen.*m.ppl:3:\\d+ .chain \\d.: \\d");
    assertThat(run(model, "--threads", 3).err().lines().filter(line -> line.contains("m.ppl")))
        .isEqualTo(failed.err().lines().filter(line -> line.contains("m.ppl")).toList());
  }

  @Test
  void aModelThatDrawsNothingHasItsOneResult() throws IOException {
    Document json = run("weight(-1)\n2", "--json").json();
    assertThat(json.get("posterior").get("value").get("mean").number()).isEqualTo(2);
    assertThat(json.get("warnings").items()).isEmpty();
    run("weight(-inf)\n2").refused(1, "m.ppl:1:1: no chain can start");
  }

  @Test
  void aConfigNeedsNoParticlesAndItsFolderIsReadBack() throws IOException {
    String printed = experiment("methods: mcmc\niterations: 300\nwarmup: 100").ok().out();
    assertThat(printed).contains("mcmc (100 + 300)", "R-hat").doesNotContain("particle");
    assertThat(folder.resolve("out/summary.json")).content().contains("\"formatVersion\" : 2");
    String stored = Files.readString(folder.resolve("out/results.csv"));
    assertThat(experiment("methods: mcmc\niterations: 300\nwarmup: 100").ok().out())
        .isEqualTo(printed);
    assertThat(folder.resolve("out/results.csv")).hasContent(stored);
    experiment("methods: mcmc\nparticles: 10").refused(2, "'particles' only applies");
    experiment("methods: mcmc\nfilter: alive").refused(2, "'filter' only applies");
    experiment("methods: [mcmc, aligned]").refused(2, "particles");
  }

  @Test
  void besideOtherMethodsItIsOneCellWhateverTheParticles() throws IOException {
    experiment("methods: [aligned, mcmc]\nparticles: [10, 20]\niterations: 20\nwarmup: 0").ok();
    assertThat(Files.readAllLines(folder.resolve("out/results.csv")))
        .hasSize(7)
        .filteredOn(row -> row.contains(",mcmc,"))
        .hasSize(2);
  }

  @Test
  void analyzeMarksTheSamples() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("m.ppl"),
            "input p ~ beta(1, 1)\nfunction f() { flip(p) }\nif f() then f() && flip()");
    assertThat(Cli.run("analyze", model, "--json").json().get("samples").items())
        .extracting(sample -> sample.get("line").count() + " " + sample.get("alignment").text())
        .containsExactly("1 aligned", "2 mixed", "3 dynamic");
    assertThat(Cli.run("analyze", model, "--param", "p=0.5").ok().out())
        .contains("^ mixed sample: ", "^ dynamic sample: ")
        .doesNotContain("^ aligned");
  }

  @Test
  void aLikelihoodOnAGridIsAudited() {
    Document json =
        Cli.run(
                "run",
                "clads0-analytic",
                "--data",
                "tree=experiments/pitheciidae.nwk",
                "--method",
                "mcmc",
                "--chains",
                1,
                "--iterations",
                2,
                "--warmup",
                0,
                "--seed",
                1,
                "--json")
            .json();
    assertThat(json.get("numericalError").number()).isPositive();
  }
}
