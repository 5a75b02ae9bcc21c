package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.language.data.Document;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.phylo.tree.Splits;
import org.lockstep.support.Source;
import org.lockstep.testing.Programs;

class SimulateTest {
  private static Cli simulate(String arguments) {
    return Cli.run((Object[]) ("simulate " + arguments).split(" ", -1));
  }

  @Test
  void everyModelPrintsTreesThatCanBeReadBack() {
    for (String model : BundledModels.USUAL) {
      String flags = " --age 3 --param lambda=0.3 --trees 5 --seed 1 --max-tips 500 --redraw-large";
      String trees = simulate(model + flags + " --rho 1/2").ok().out();
      assertThat(trees.lines())
          .hasSize(5)
          .allSatisfy(
              line ->
                  assertThat(Splits.ages(Programs.data(new Source("tree", line)))[0])
                      .isCloseTo(3, within(1e-9)));
      assertThat(simulate(model + "-analytic" + flags + " --param rho=0.5").out()).isEqualTo(trees);
    }
  }

  @Test
  void jsonHasTheSameTreesAndWhatMadeThem() {
    String flags = "crbd --age 5 --param lambda=0.3 --trees 3";
    Document json = simulate(flags + " --json").json();
    assertThat(json.get("trees").items().stream().map(Document::text))
        .containsExactlyElementsOf(
            simulate(flags + " --seed " + (long) json.get("seed").number()).out().lines().toList());
    assertThat(json.get("inputs").entries().stream().map(Document::name))
        .containsExactly("age", "rho", "lambda");
    assertThat(json.get("priors").get("epsilon").text()).isEqualTo("uniform(0, 1)");
    assertThat(json.get("parameters").items().stream().map(own -> own.get("epsilon").number()))
        .hasSize(3)
        .doesNotHaveDuplicates();
    assertThat(json.get("warnings").items()).isEmpty();
  }

  @Test
  void aProcessWithStatesWritesThem(@TempDir Path folder) throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("m.ppl"),
            "import \"diversification\"\nobserveProcess({birth: 1, change: [[0, 0], [9, 0]], root: [0, 1], names: [\"wet\", \"dry\"]})");
    Path table = folder.resolve("states.csv");
    String tree = simulate(model + " --age 3 --seed 1 --states " + table).ok().out();
    List<String> tips = NewickWriter.tips(Programs.tree(tree)).orElseThrow();
    assertThat(tree).contains("t1[&state=wet]:");
    assertThat(Files.readAllLines(table))
        .hasSize(tips.size() + 1)
        .startsWith("species,state", "t1,wet");
    Document json = simulate(model + " --age 3 --seed 1 --threads 1 --json").json();
    assertThat(json.get("states").items().get(0).entries())
        .extracting(Document::name)
        .isEqualTo(tips);
  }

  @Test
  void aLimitFailsOrIsDeclared() {
    String flags = "crb --age 5 --param lambda=0.4 --trees 50 --seed 1 --max-tips 25";
    Cli failed = simulate(flags);
    failed.refused(1, "passed the limit of 25 tips");
    assertThat(failed.out()).isEmpty();
    Cli kept = simulate(flags + " --redraw-large").ok();
    assertThat(kept.err()).contains("histories passed the limit of 25 tips", "conditioned");
    List<String> trees = kept.out().lines().toList();
    assertThat(trees).hasSize(50).noneMatch(tree -> tree.contains("t26"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "crbdd --age 1 | 2 | 'crbd'",
        "birth-death --age 1 | 2 | cannot tell the process",
        "crb | 2 | --age",
        "crb --age 0 | 2 | above 0",
        "crb --age NaN | 2 | above 0",
        "crb --age 1 --rho 60 | 2 | at most 1",
        "crb --age 1 --rho 1 --param rho=1 | 2 | twice",
        "crb --age 1 --param lambda=-1 | 2 | not negative",
        "crb --age 1 --param lambda=fast | 2 | check --param lambda=fast",
        "crbd --age 1 --param mu=0.1 | 2 | has no input 'mu'",
        "crb --age 1 --max-tips 1 | 2 | at least 2",
        "crbd --age 99 --param lambda=1 --param epsilon=9 --max-events 1e4 | 1 | --max-events",
        "tdbd --age 99 --param lambda=1 --param z=1e300 --max-events 1e4 | 1 | events",
        "clads0 --age 1 --param logAlpha=20 --param sigma2=0 | 1 | rules out"
      })
  void badInputIsRefused(String arguments, int status, String words) {
    simulate(arguments + " --seed 1").refused(status, words);
  }
}
