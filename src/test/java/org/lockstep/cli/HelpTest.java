package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The help and the manual agree. */
class HelpTest {
  private static final String OPTION = "(?<![\\w-])(--[a-z][a-z-]*)";

  /** Each command's help, by its name. */
  private static final Map<String, String> HELP =
      find("(?m)^  ([a-z]+)  ", Cli.run("--help").ok().out()).stream()
          .collect(
              Collectors.toMap(Function.identity(), name -> Cli.run(name, "--help").ok().out()));

  private static List<String> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }

  private static List<String> options(String command) {
    return find("(?m)^ {2}(?: {4}|-\\w, )" + OPTION, HELP.getOrDefault(command, ""));
  }

  /** The named pages, with the one that has the options which commands share. */
  private static String read(String pages) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String page : ("cli " + pages).split(" ", -1)) {
      text.append(Files.readString(Path.of("docs", page + ".md")));
    }
    return text.toString();
  }

  @Test
  void everyCommandHasAnExampleThatIsNotCutByWrapping() {
    assertThat(HELP)
        .hasSize(12)
        .allSatisfy(
            (command, help) ->
                assertThat(help.substring(help.indexOf("Example")).lines().skip(1))
                    .anyMatch(line -> line.startsWith("  lockstep " + command + " "))
                    .allMatch(line -> line.startsWith("  ")));
  }

  @ParameterizedTest
  @CsvSource({
    "run, mcmc",
    "analyze, analysis",
    "models, models",
    "tree, data",
    "compare, compare cluster",
    "simulate, simulate",
    "rates, rates",
    "experiment, experiments cluster",
    "report, experiments",
    "worker, cluster",
    "figure, cli",
    "stress, stress"
  })
  void aCommandsPagesHaveAllItsOptions(String command, String pages) throws IOException {
    assertThat(options(command)).isNotEmpty().isSubsetOf(find(OPTION, read(pages)));
  }

  @ParameterizedTest
  @CsvSource({"run, mcmc", "compare, compare", "simulate, simulate", "rates, rates"})
  void theTablesOfOptionsHaveTheDefaultsOfTheHelp(String command, String page) throws IOException {
    List<String> rows = find("(?m)^(\\|.*)", read(page).replaceAll("(?<=\\d),(?=\\d)", ""));
    List<String> entries =
        find("(?m)^ {6}(--.*(?:\\R {8,}.*)*)", HELP.getOrDefault(command, "")).stream()
            .map(entry -> entry.replaceAll("\\s+", " "))
            .filter(
                entry -> !entry.startsWith("--min-workers") && entry.matches(".*default: \\d.*"))
            .toList();
    assertThat(entries)
        .isNotEmpty()
        .allSatisfy(
            entry -> {
              String option = find(OPTION, entry).get(0);
              String value = find("default: ([\\d.]*\\d)", entry).get(0);
              assertThat(rows)
                  .filteredOn(row -> find(OPTION, row).contains(option))
                  .as(entry)
                  .anyMatch(row -> find("(\\d[\\d.]*)", row).contains(value));
            });
  }

  @ParameterizedTest
  @MethodSource("org.lockstep.cli.DocsTest#pages")
  void aPageNamesOnlyOptionsThatExist(Path page) throws IOException {
    String text = Files.readString(page).replace("\\\n", " ");
    for (String command : HELP.keySet()) {
      for (String line : find("lockstep " + command + " ([^`|&;\\n]*)", text)) {
        assertThat(find(OPTION, line)).as("%s %s", command, line).isSubsetOf(options(command));
      }
    }
    // A sentence about Slurm may name its options, which are not ours.
    assertThat(find("`" + OPTION, text.replaceAll("Slurm's own options[^.]*", "")))
        .isSubsetOf(HELP.keySet().stream().flatMap(command -> options(command).stream()).toList());
  }
}
