package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lockstep.language.data.Document;
import org.lockstep.support.TextFiles;

/**
 * Keeps the docs true. It runs each block marked {@code sh}; those marked {@code bash} are slow.
 */
@DisabledOnOs(OS.WINDOWS)
@Timeout(300)
class DocsTest {
  private static final Path BIN = Path.of(System.getProperty("java.home"), "bin");
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @TempDir Path folder;

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(Stream.of(Path.of("README.md")), docs.sorted()).toList();
    }
  }

  private static String blocks(Path page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .collect(Collectors.joining());
  }

  /** Runs in a scratch folder that has the experiments. Returns all that was printed. */
  private String run(String... command) throws IOException, InterruptedException {
    Files.createSymbolicLink(
        folder.resolve("experiments"), Path.of("experiments").toAbsolutePath());
    Path log = folder.resolve("log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("CLASSPATH", CLASS_PATH);
    builder.environment().merge("PATH", BIN.toString(), (path, bin) -> bin + ":" + path);
    Process process = builder.start();
    try {
      assertThat(process.waitFor()).as(() -> TextFiles.read(log).text()).isZero();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      Files.delete(folder.resolve("experiments"));
    }
    return Files.readString(log);
  }

  @ParameterizedTest
  @MethodSource("pages")
  @Tag("slow")
  void quickCommandsRunAndPrintWhatIsShown(Path page) throws IOException, InterruptedException {
    Path launcher =
        Files.writeString(
            folder.resolve("lockstep"),
            "#!/bin/sh\nexec java -Xmx512m -XX:TieredStopAtLevel=1 "
                + Main.class.getName()
                + " \"$@\"\n");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    String script = blocks(page, "sh");
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      script = script.replace(":25520", ":" + free.getLocalPort());
    }
    String printed = run("sh", "-ec", script);
    assertThat(printed).doesNotContain("\tat ");
    assertThat(withoutSeconds(blocks(page, "text"))).isSubsetOf(withoutSeconds(printed));
  }

  private static List<String> withoutSeconds(String output) {
    return output
        .lines()
        .map(line -> line.replaceFirst("(  +\\d+\\.\\d\\d| [\\d.]+ s)$", "").replaceAll(" +", " "))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadToAFileAndAHeading(Path page) throws IOException {
    Matcher link =
        Pattern.compile("\\]\\((?!https:)([^)#]*)(?:#([^)]+))?\\)").matcher(Files.readString(page));
    while (link.find()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(anchors(target)).as("%s in %s", link.group(), page).contains(link.group(2));
      }
    }
  }

  /** As GitHub makes them from the headings. */
  private static List<String> anchors(Path page) throws IOException {
    return Files.readString(page)
        .replaceAll("(?s)```.*?```", "")
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.replaceAll("^#+ |[^\\p{L}\\d _-]", "")
                    .toLowerCase(Locale.ROOT)
                    .replace(' ', '-'))
        .toList();
  }

  @Test
  @Tag("slow")
  void theApiExampleCompilesRunsAndPrintsOnlyItsOwnLines()
      throws IOException, InterruptedException {
    Files.writeString(folder.resolve("Example.java"), blocks(Path.of("docs/api.md"), "java"));
    String printed =
        run(
            BIN.resolve("java").toString(),
            "-Dsun.misc.unsafe.memory.access=allow",
            "Example.java");
    Cli same =
        Cli.run(
            "run",
            "crbd",
            "--data",
            "tree=experiments/pitheciidae.nwk",
            "--param",
            "rho=0.6",
            "--method",
            "alive",
            "--replicates",
            4,
            "--seed",
            1,
            "--engine",
            "batched",
            "--json");
    assertThat(printed)
        .contains("ALIGNED", "4 of 4", "log evidence " + same.json().get("logEvidence").number());
    List<String> warnings =
        same.json().get("warnings").items().stream().map(Document::text).toList();
    assertThat(printed.lines())
        .allMatch(
            line ->
                warnings.contains(line)
                    || line.matches("\\w+:\\d+.*|\\d of 4|log evidence .*|lambda .*"));
  }
}
