package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens reports in headless Chromium, found on the PATH or through {@code -Dchromium=PATH}. */
@org.junit.jupiter.api.Tag("browser")
class BrowserTest {
  @TempDir Path folder;

  private record Opened(long figures, String log) {}

  private Opened open(Path page) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("chromium", "chromium"),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--enable-logging=stderr",
                "--user-data-dir="
                    + Files.createTempDirectory(Path.of("target"), "chromium").toAbsolutePath(),
                "--dump-dom",
                page.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    Path dom = folder.resolve("dom");
    Path log = folder.resolve("log");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(browser.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      browser.destroyForcibly();
    }
    return new Opened(
        Pattern.compile("<figure><svg").matcher(Files.readString(dom)).results().count(),
        Files.readString(log));
  }

  @Test
  void reportsShowTheirFiguresWithNoConsoleError() throws IOException, InterruptedException {
    Cli.run("experiment", "experiments/state-space.yaml", "--replicates", 5, "--out", folder).ok();
    Cli.run("run", "experiments/shared-helper.ppl", "--report", folder.resolve("run.html")).ok();
    Cli.run(
            "compare",
            "experiments/pitheciidae.nwk",
            "--models",
            "crb",
            "--particles",
            100,
            "--out",
            folder.resolve("compared"))
        .ok();
    Cli.run(
            "run",
            "crb-analytic",
            "--data",
            "tree=experiments/pitheciidae.nwk",
            "--method",
            "pmmh",
            "--particles",
            1,
            "--report",
            folder.resolve("chains.html"))
        .ok();
    for (Map.Entry<String, Integer> page :
        Map.of("report.html", 3, "run.html", 2, "compared/report.html", 4, "chains.html", 2)
            .entrySet()) {
      Opened opened = open(folder.resolve(page.getKey()));
      assertThat(opened.figures).isEqualTo(page.getValue().longValue());
      assertThat(opened.log).doesNotContain("CONSOLE");
    }
  }

  @Test
  void aBrokenFigureWouldBeNoticed() throws IOException, InterruptedException {
    assertThat(
            open(Files.writeString(folder.resolve("bad.html"), "<svg><rect width='NaN'/></svg>"))
                .log)
        .contains("CONSOLE");
  }
}
