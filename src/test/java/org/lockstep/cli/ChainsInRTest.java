package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.data.Document;

/** Reads chains into R's packages coda and posterior. */
@Tag("r")
class ChainsInRTest {
  private static final Path PAGE = Path.of("docs/mcmc.md");

  @TempDir Path folder;

  private String r(String script) throws IOException, InterruptedException {
    Files.writeString(folder.resolve("script.R"), script);
    Path log = folder.resolve("r.txt");
    Process process =
        new ProcessBuilder("Rscript", "script.R")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    int status = process.waitFor();
    assertThat(status).as(Files.readString(log)).isZero();
    return Files.readString(log);
  }

  private static String documented() throws IOException {
    return Pattern.compile("(?s)```r\n(.*?)```")
        .matcher(Files.readString(PAGE))
        .results()
        .map(block -> block.group(1))
        .collect(Collectors.joining());
  }

  /**
   * The model has a skewed number, a count with ties and a list, and the odd length drops a middle
   * draw.
   */
  @ParameterizedTest
  @ValueSource(strings = {"mcmc", "pmmh"})
  void thePagesLinesRunAndPosteriorAgreesWithOurDiagnostics(String method)
      throws IOException, InterruptedException {
    Path model =
        Files.writeString(
            folder.resolve("m.ppl"),
            "input s ~ gamma(2, 1)\nn = sample(poisson(5 * s))\nobserve(normal(n, 4), 9)\n{n: n, p: sample(dirichlet([1, 2]))}");
    List<Object> command =
        new ArrayList<>(
            List.of(
                "run",
                model,
                "--method",
                method,
                "--iterations",
                1001,
                "--warmup",
                200,
                "--seed",
                1,
                "--json",
                "--samples",
                folder.resolve("chains.log")));
    command.addAll(method.equals("pmmh") ? List.of("--particles", 10) : List.of());
    Document ours = Cli.run(command.toArray()).json().get("posterior");
    String printed =
        r(
            documented()
                + """
            stopifnot(coda::nchain(chains) == 4, coda::niter(chains) == 1001, posterior::nchains(draws) == 4)
            for (name in c("s", "n", "p[0]")) {
              x <- posterior::extract_variable_matrix(draws, name)
              cat("check", name, format(c(mean(x), posterior::rhat(x), posterior::ess_tail(x), posterior::ess_bulk(x)), digits = 15), "\\n")
            }
            """);
    List<String[]> rows =
        printed
            .lines()
            .filter(line -> line.startsWith("check "))
            .map(line -> line.split(" +", -1))
            .toList();
    assertThat(rows).hasSize(3);
    for (String[] row : rows) {
      Document quantity = ours.get(row[1]);
      assertThat(quantity.get("mean").number()).isCloseTo(Double.parseDouble(row[2]), within(1e-9));
      assertThat(quantity.get("rHat").number()).isCloseTo(Double.parseDouble(row[3]), within(1e-9));
      assertThat(quantity.get("tailEss").number())
          .isCloseTo(Double.parseDouble(row[4]), withinPercentage(1e-6));
      // Ours ends Geyer's sum half a pair of lags sooner, and never exceeds the number of draws.
      assertThat(quantity.get("ess").number())
          .isCloseTo(Math.min(4000, Double.parseDouble(row[5])), withinPercentage(3));
    }
  }
}
