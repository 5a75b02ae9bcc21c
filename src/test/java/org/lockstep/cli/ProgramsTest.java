package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.language.data.Document;
import org.lockstep.testing.Programs;

/** Runs the programs that state their own answers in comments. */
class ProgramsTest {
  static Stream<Path> programs() {
    return Arrays.stream(new File("src/test/resources/programs").listFiles())
        .map(File::toPath)
        .sorted();
  }

  @ParameterizedTest
  @MethodSource("programs")
  void givesItsStatedAnswers(Path file) throws IOException {
    String text = Files.readString(file);
    Map<String, String> stated =
        Pattern.compile("(?m)^// (\\w+): (.*)$")
            .matcher(text)
            .results()
            .collect(Collectors.toMap(m -> m.group(1), m -> m.group(2)));
    List<String> lines = text.lines().toList();
    if (stated.containsKey("exit")) {
      int line =
          IntStream.range(0, lines.size())
                  .filter(i -> lines.get(i).endsWith("// error"))
                  .findFirst()
                  .orElseThrow()
              + 1;
      Cli.run("run", file, "--seed", 1)
          .refused(Integer.parseInt(stated.get("exit")), file + ":" + line + ":");
      return;
    }
    for (Document weight : Cli.run("analyze", file, "--json").json().get("weights").items()) {
      assertThat(lines.get(weight.get("line").count() - 1))
          .endsWith("// " + weight.get("alignment").text());
    }
    for (String method : stated.getOrDefault("methods", "aligned").split(" ", -1)) {
      List<RunOutcome> runs =
          Programs.replicates(
              Programs.job(
                  text,
                  Method.valueOf(method.toUpperCase(Locale.ROOT)),
                  Integer.parseInt(stated.getOrDefault("particles", "5000"))),
              40);
      Programs.assertMean(
          runs.stream().mapToDouble(run -> Programs.value(run).mean()),
          Double.parseDouble(stated.get("mean")));
      Programs.assertEvidence(runs, Double.parseDouble(stated.getOrDefault("evidence", "0")));
      if (stated.containsKey("barriers")) {
        assertThat(runs.get(0).barriers()).isEqualTo(Integer.parseInt(stated.get("barriers")));
      }
    }
  }
}
