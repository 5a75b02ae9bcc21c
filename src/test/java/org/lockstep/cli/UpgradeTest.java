package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lockstep.cli.ExperimentTest.column;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lockstep.language.data.Document;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Value;
import org.lockstep.support.TextFiles;

/** Opens and continues folders that versions 0.1.0 and 0.2.0 wrote. */
class UpgradeTest {
  private static final String CHANGED = "format-1-changed";

  @TempDir Path folder;

  /** Returns the original. */
  private Path copy(String name) throws IOException {
    Path stored = Path.of("src/test/resources/stored", name);
    for (File file : stored.toFile().listFiles()) {
      Files.copy(file.toPath(), folder.resolve(file.getName()));
    }
    Files.copy(Path.of("experiments/pitheciidae.nwk"), folder.resolve("pitheciidae.nwk"));
    return stored;
  }

  private Cli goOn(String config) throws IOException {
    return Cli.run(
        "experiment", Files.writeString(folder.resolve("e.yaml"), config), "--out", folder);
  }

  private Cli goOnWith(String model) throws IOException {
    return goOn(
        "{models: " + model + ", data: {rows: gappy.csv}, particles: [20, 10], replicates: 3}");
  }

  @ParameterizedTest
  @CsvSource({
    "format-1, -5.144977, histogram.svg",
    "format-1-compare, -125.526, posterior.svg",
    "format-1-pmmh, : 'lambda' has R-hat, histogram.svg",
    "format-1-changed, -2.0, evidence.svg"
  })
  void storedResultsStillOpen(String stored, String shown, String figure) throws IOException {
    copy(stored);
    assertThat(Cli.run("report", folder).ok().out())
        .containsPattern("\\b(\\d+) of \\1 runs?;")
        .contains(shown);
    assertThat(folder.resolve(figure)).exists();
  }

  @ParameterizedTest
  @ValueSource(strings = {"format-2", "format-2-compare"})
  void theSecondReleasesFoldersShowAllThatTheyShowed(String name) throws IOException {
    Path stored = copy(name);
    Cli.run("report", folder).ok();
    assertHasAll(findings(folder), findings(stored), name);
  }

  private static Document findings(Path in) {
    return Document.json(TextFiles.read(in.resolve("findings.json")));
  }

  /** Later releases may add fields, and reword their warnings. */
  private static void assertHasAll(Document now, Document then, String place) {
    if (then.value() instanceof Value.Num) {
      assertThat(now.number()).as(place).isCloseTo(then.number(), within(1e-9));
    } else if (then.scalar() != null) {
      assertThat(now.scalar()).as(place).isEqualTo(then.scalar());
    } else if (then.value() instanceof ListValue) {
      assertThat(now.items()).as(place).hasSameSizeAs(then.items());
      for (int i = 0; i < then.items().size() && !place.endsWith("warnings"); i++) {
        assertHasAll(now.items().get(i), then.items().get(i), place + "[" + i + "]");
      }
    } else {
      then.entries()
          .forEach(old -> assertHasAll(now.get(old.name()), old, place + "." + old.name()));
    }
  }

  @Test
  void seedsGiveTheNumbersOfTheSecondRelease() throws IOException {
    Path stored = copy("format-2");
    Path again = folder.resolve("again");
    Cli.run("experiment", folder.resolve("all.yaml"), "--out", again).ok();
    assertSameRuns(again, stored, model -> !model.equals("crb-analytic"));
  }

  /**
   * A guide is learned in another way now, so its model can be left out. The rest may differ by
   * rounding.
   */
  private static void assertSameRuns(Path now, Path then, Predicate<String> models)
      throws IOException {
    assertThat(column(now, "cell", "seed")).isEqualTo(column(then, "cell", "seed"));
    List<String> old = column(then, "cell", "seed", "model", "log_evidence");
    List<String> fresh = column(now, "cell", "seed", "model", "log_evidence");
    for (int row = 0; row < old.size(); row++) {
      String[] cells = old.get(row).split("[ ,]", -1);
      if (!cells[3].isEmpty() && models.test(cells[2])) {
        assertThat(Double.parseDouble(fresh.get(row).split("[ ,]", -1)[3]))
            .isCloseTo(Double.parseDouble(cells[3]), within(1e-9));
      }
    }
  }

  @Test
  void theSecondReleasesRunsAreContinuedOnlyWhereTheyRepeat() throws IOException {
    copy("format-2");
    String rest = ", data: {tree: pitheciidae.nwk}, particles: 50, replicates: 3}";
    assertThat(goOn("{models: crbd, methods: alive" + rest).ok().err())
        .contains("Repeating 1 stored run of Lockstep 0.2.0");
    goOn("{models: crb-analytic, guides: learned" + rest).refused(2, "cannot be continued");
  }

  @Test
  void aComparisonIsContinuedWithItsOwnNumbers() throws IOException {
    Path stored = copy("format-1-compare");
    Files.write(
        folder.resolve("results.csv"),
        Files.readAllLines(stored.resolve("results.csv")).subList(0, 2));
    Cli more =
        goOn(
            "{models: [{model: crbd-analytic, resamplers: stratified, essThresholds: 0.5}, {model: crb, methods: alive}], data: {tree: pitheciidae.nwk}, particles: 200, replicates: 1, compare: true}");
    assertThat(more.ok().err()).contains("1 of 2 runs is already stored");
    assertSameRuns(folder, stored, cell -> true);
  }

  @Test
  void chainsAreContinued() throws IOException {
    copy("format-1-pmmh");
    Cli more =
        goOn(
            "{models: crb-analytic, data: {tree: pitheciidae.nwk}, methods: pmmh, particles: 1, iterations: 200, warmup: 100, replicates: 2}");
    assertThat(more.ok().err()).contains("Repeating 1 stored run of Lockstep 0.1.0");
    assertThat(column(folder, "replicate")).containsExactly("1", "2");
  }

  @ParameterizedTest
  @CsvSource({
    "weighed.ppl, its log evidence is -3.0 and not -2.0",
    "unweighed.ppl, its mean of 'value' is 3.0 and not 2.0",
    "shares.ppl, its log evidence is"
  })
  void runsThatNowDifferAreNotContinued(String model, String why) throws IOException {
    Path stored = copy(CHANGED);
    goOnWith(model)
        .refused(2, "replicate 1 of " + model + " (rows=gappy.csv), and in this version " + why);
    for (File file : stored.toFile().listFiles()) {
      assertThat(folder.resolve(file.getName())).hasSameBinaryContentAs(file.toPath());
    }
  }

  @Test
  void continuingOneModelDoesNotVouchForAnother() throws IOException {
    copy(CHANGED);
    assertThat(goOnWith("same.ppl").ok().err())
        .contains("Repeating 1 stored run ", "4 of 6 runs are already stored");
    goOnWith("weighed.ppl").refused(2, "cannot be continued");
  }

  @Test
  void whatOnlyTheNewRunsStoreIsNotPassedOffAsThatOfAll() throws IOException {
    copy(CHANGED);
    goOnWith("same.ppl").ok();
    Document cell =
        Document.json(TextFiles.read(folder.resolve("findings.json"))).get("cells").items().get(0);
    assertThat(cell.get("posterior").entries()).extracting(Document::name).containsExactly("x");
    assertThat(cell.get("warnings").items())
        .extracting(Document::text)
        .anyMatch(text -> text.contains("made 2 of the runs") && text.contains("'list[0]', 'sign'"))
        .noneMatch(text -> text.contains("only some draws"));
  }

  @Test
  void thisVersionsRunsAreNotRepeated() throws IOException {
    String config = "{models: crb-analytic, data: {tree: pitheciidae.nwk}, particles: 5}";
    Files.copy(Path.of("experiments/pitheciidae.nwk"), folder.resolve("pitheciidae.nwk"));
    goOn(config).ok();
    assertThat(goOn(config).ok().err()).contains("already stored").doesNotContain("Repeating");
  }
}
