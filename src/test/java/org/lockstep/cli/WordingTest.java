package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.support.Words;

/** Messages agree with their numbers, and say how a value was read. */
class WordingTest {
  private static final String ONE_OF_MANY =
      "\\b1 (run|particle|chain|iteration|replicate|barrier)s\\b";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void onlyOneIsSingular() {
    assertThat(Stream.of(0, 1, 2).map(number -> Words.count(number, "run")))
        .containsExactly("0 runs", "1 run", "2 runs");
    assertThat(Stream.of(1, 1000).map(number -> Words.groupedCount(number, "run")))
        .containsExactly("1 run", "1,000 runs");
  }

  @ParameterizedTest
  @CsvSource({
    "weight(0), 1 of 1 run;",
    "weight(-inf), 1 of 1 replicate",
    "weight(log(-1)), 1 of 1 run failed"
  })
  void anExperimentOfOneRunSaysSo(String model, String words) throws IOException {
    file("m.ppl", model);
    Path config = file("one.yaml", "models: [m.ppl]\nparticles: [1]\nreplicates: 1\n");
    Path out = folder.resolve("out");
    assertThat(Cli.run("experiment", config, "--out", out).out()).contains(words);
    assertThat(Cli.run("experiment", config, "--out", out).err())
        .contains("1 of 1 run is already stored");
    assertThat(Files.readString(out.resolve("report.html"))).doesNotContainPattern(ONE_OF_MANY);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          t.csv => a,b¶1,2¶3¶4,5 => this row has 1 cell but
          s.fasta => >a¶ACG¶>b¶A => 'b' has 1 site but
          s.phy => 2 4¶a ACGT¶b A => 'b' has 1 site, but
          """)
  void aFileWithOneItemSaysSo(String name, String text, String words) throws IOException {
    Path data = file(name, text.replace('¶', '\n'));
    Cli.run("analyze", file("m.ppl", "input x\nx"), "--data", "x=" + data).refused(2, words);
  }

  @Test
  void noMessageHedgesItsPlural() throws IOException {
    Pattern inAString = Pattern.compile("[^\"]*(\"[^\"]*\"[^\"]*)*\"[^\"]*[a-z]\\(e?s\\).*");
    try (Stream<Path> files = Files.walk(Path.of("src/main"))) {
      for (Path file : files.filter(path -> path.toString().matches(".*\\.(java|py|R)")).toList()) {
        assertThat(Files.readAllLines(file).stream().filter(inAString.asMatchPredicate()))
            .as(file.toString())
            .isEmpty();
      }
    }
  }

  @Test
  void aListAsAParameterIsTextWithAWarningUnlessItIsQuoted() throws IOException {
    Path model = file("m.ppl", "input x\nlength(x)");
    assertThat(Cli.run("run", model, "--param", "x=[1,2]", "--particles", 1).ok().err())
        .contains("--param x=[1,2] is read as text", "--data x=FILE");
    assertThat(Cli.run("run", model, "--param", "x=\"[1,2]\"", "--particles", 1).ok().err())
        .doesNotContain("read as text");
  }
}
