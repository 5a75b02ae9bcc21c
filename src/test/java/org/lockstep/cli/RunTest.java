package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lockstep.language.data.Document;
import org.lockstep.language.data.PlainValues;

class RunTest {
  @TempDir Path folder;

  private Path model(String text) throws IOException {
    return Files.writeString(folder.resolve("m.ppl"), text);
  }

  @Test
  void aPrintedSeedRepeatsTheRun() {
    Document first = Cli.run("run", "experiments/state-space.ppl", "--json").json();
    Document again =
        Cli.run(
                "run",
                "experiments/state-space.ppl",
                "--json",
                "--engine",
                "batched",
                "--seed",
                (long) first.get("seed").number())
            .json();
    assertThat(again.get("logEvidence").number()).isEqualTo(first.get("logEvidence").number());
    assertThat(again.get("posterior").value()).isEqualTo(first.get("posterior").value());
  }

  @Test
  void parametersReachTheSamplesAndTextStaysText() throws IOException {
    Path samples = folder.resolve("s.csv");
    Cli.run(
            "run",
            model("input n; input b; input s\n{n: n, b: b, s: s}"),
            "--param",
            "n=-1.5",
            "--param",
            "b=true",
            "--param",
            "s==1+1,\"x",
            "--particles",
            2,
            "--samples",
            samples)
        .ok();
    assertThat(Files.readString(samples))
        .isEqualTo("n,b,s\n" + "-1.5,true,\"'=1+1,\"\"x\"\n".repeat(2));
  }

  @Test
  void warnsWhereTheSampleSizeCollapses() throws IOException {
    assertThat(
            Cli.run(
                    "run",
                    model("x = sample(normal(0, 1))\nweight(0)\nobserve(normal(x, 1e-4), 0)\nx"),
                    "--seed",
                    1)
                .ok()
                .err())
        .contains("m.ppl:3:1: the effective sample size collapsed");
  }

  @Test
  void badUsageIsExplained() throws IOException {
    Path model = model("input rate = 1\nrate");
    Cli.run("run", model, "--param", "rat=1").refused(2, "did you mean 'rate'?");
    Cli.run("run", model, "--param", "rate=0,5").refused(2, "write 0.5");
    Cli.run("run", model, "--particles", 0).refused(2, "whole number");
    Cli.run("run", model, "--samples", model).refused(2, "would replace");
    Cli.run("run", "birth-death").refused(2, "input 'tree' has no value");
    Cli.run("run", "birth-deth").refused(2, "did you mean 'birth-death'?");
    Cli.run().refused(2, "subcommand");
  }

  @Test
  void limitsEndARunWithAdvice() throws IOException {
    Cli.run("run", model("function f() { weight(0); f() }\nf()"), "--particles", 100)
        .refused(1, "m.ppl:1:16: the model pauses more than 1000000 times");
    Cli.run(
            "run",
            model("function f() { f() }\nf()"),
            "--max-steps",
            Long.MAX_VALUE,
            "--timeout",
            0.2)
        .refused(1, "--timeout of 0.2 s");
    Cli.run("run", model("1"), "--particles", "1e9").refused(1, "Lower --particles");
  }

  @Test
  @Tag("slow")
  void aModelThatExhaustsMemoryIsNamed() throws IOException, InterruptedException {
    Process process =
        Cli.process("96m", "run", model("function grow(xs) { grow(append(xs, xs)) }\ngrow([1])"))
            .start();
    assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("m.ppl:1:", "ran out of memory")
        .doesNotContain("\tat ");
    assertThat(process.waitFor()).isEqualTo(1);
  }

  @Test
  void summarisesATree() {
    assertThat(Cli.run("tree", "experiments/pitheciidae.nwk").ok().out())
        .isEqualTo("28 tips, root age 17.993, total length 157.82\n");
  }

  @Test
  void warnsWhenResamplingSlowlyThinsOutAnEarlyDraw() throws IOException {
    String text =
        "early = sample(normal(0, 1)); k = sample(poisson(3)) / 10\nrepeat(600, function() { weight(sample(normal(0, 0.3))) })\n{early: early, k: k, late: sample(normal(0, 1))}";
    assertThat(Cli.run("run", model(text), "--seed", 1, "--engine", "batched").ok().err())
        .contains("the draws of 'early', 'k' descend", "--precision")
        .doesNotContain("'late'", "collapsed");
  }

  @Test
  void finishedReplicatesOutliveATimeout() throws IOException {
    Cli run =
        Cli.run(
            "run",
            model("weight(sample(normal(0, 1)))"),
            "--replicates",
            1_000_000,
            "--engine",
            "batched",
            "--timeout",
            2);
    run.refused(1, "of 1000000 replicates finished");
    assertThat(run.out()).containsPattern("log evidence 0\\.\\d+ \\(standard error");
  }

  @Test
  void anEndlessBranchThatResamplingRemovesIsNoError() throws IOException {
    Path fading = model("function fade() { weight(-0.005); fade() }\nif flip() then fade()\n1");
    Document result =
        Cli.run(
                "run",
                fading,
                "--method",
                "unaligned",
                "--engine",
                "batched",
                "--particles",
                2000,
                "--seed",
                1,
                "--json")
            .json();
    assertThat(result.get("barriers").number()).isGreaterThan(1000);
    Cli.run(
            "run",
            model("function stay() { weight(0); stay() }\nif flip() then stay()"),
            "--method",
            "unaligned",
            "--engine",
            "batched",
            "--particles",
            100)
        .refused(1, "pauses more than 1000000 times");
  }

  @Test
  void resultsRecordTheirInputs() throws IOException {
    Path model =
        model(
            "input d; input a; input b = 2 * a\ninput c ~ normal(0, // a note\n b); input e = c\ne");
    Path data = Files.writeString(folder.resolve("d.json"), "1");
    Path page = folder.resolve("r.html");
    for (List<?> command : List.of(List.of("run", "--report", page), List.of("analyze"))) {
      Document result =
          Cli.run(
                  Stream.concat(
                          command.stream(),
                          Stream.of(model, "--data", "d=" + data, "--param", "a=1.5", "--json"))
                      .toArray())
              .json();
      assertThat(PlainValues.of(result.get("inputs").value()))
          .isEqualTo(
              Map.of(
                  "d",
                  Map.of(
                      "file",
                      data.toString(),
                      "sha256",
                      "6b86b273ff34fce19d6b804eff5a3f5747ada4eaa22f1d49c01e52ddb7875b4b"),
                  "a",
                  1.5,
                  "b",
                  3.0,
                  "e",
                  Map.of("expression", "c")));
      assertThat(result.get("defaultedInputs").items())
          .extracting(Document::text)
          .containsExactly("b", "e");
      assertThat(result.get("priors").get("c").text()).matches("normal\\(0, +b\\)");
    }
    assertThat(page).content().contains("6b86b273ff34", "3 (default)");
  }

  @Test
  void aBadInputIsNamedWithItsFlag() {
    String tree = "tree=experiments/pitheciidae.nwk";
    Cli.run("run", "crbd", "--data", tree, "--param", "rho=98")
        .refused(1, "(check --param rho=98)");
    Cli.run("run", "crbd", "--param", tree).refused(1, "a file is given with --data tree=FILE");
    Cli.run("run", "clads", "--data", tree).refused(2, "is a library");
  }

  /** The result equals the input in half of the draws, and that may include the first. */
  @Test
  void aResultWithAnInputsNameKeepsEveryDraw() throws IOException {
    Path draws = folder.resolve("s.csv");
    Path model =
        model(
            "input x ~ normal(0, 1); input y ~ normal(0, 1); input z ~ normal(0, 1)\n{x: max(x, 0), y: y, z: z + 0}");
    Document posterior =
        Cli.run(
                "run",
                model,
                "--method",
                "pmmh",
                "--particles",
                1,
                "--iterations",
                200,
                "--warmup",
                50,
                "--samples",
                draws,
                "--json",
                "--seed",
                1)
            .json()
            .get("posterior");
    assertThat(posterior.entries())
        .extracting(Document::name)
        .containsExactly("x", "y", "z", "result.x");
    assertThat(posterior.get("result.x").get("mean").number())
        .isCloseTo(
            Files.readAllLines(draws).stream()
                .skip(1)
                .mapToDouble(row -> Math.max(0, Double.parseDouble(row.split(",", -1)[4])))
                .average()
                .orElseThrow(),
            within(1e-9));
    assertThat(Files.readAllLines(draws).get(0)).endsWith("x,y,z,result.x,result.z");
  }
}
