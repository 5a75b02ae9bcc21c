package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lockstep.language.data.Document;
import org.lockstep.support.Json;
import org.lockstep.support.Source;

/** The command line's side of the protocol that the R and Python packages use. */
class ClientTest {
  @TempDir Path scratch;

  @Test
  @Tag("slow")
  void stagedTextImportsFromTheWorkingFolderAndFailsWithItsPosition()
      throws IOException, InterruptedException {
    Files.writeString(
        Files.createDirectory(scratch.resolve("files")).resolve("m.ppl"),
        "import \"experiments/state-space.ppl\"\ninput name\nprint(name)\n  error(\"no\")");
    Files.writeString(
        scratch.resolve("arguments.json"),
        Json.line(List.of("run", "m.ppl", "--param", "name=é *", "--particles", "1")));
    ProcessBuilder builder = Cli.process("256m");
    builder.command().add(1, "-Dlockstep.client=" + scratch);
    Path log = scratch.resolve("log");
    assertThat(builder.redirectOutput(log.toFile()).start().waitFor()).isEqualTo(1);

    List<Document> events =
        Files.readAllLines(log).stream()
            .filter(line -> line.startsWith("{\"event\":"))
            .map(line -> Document.json(new Source("line", line)))
            .toList();
    assertThat(events)
        .extracting(event -> event.get("event").text())
        .containsExactly("message", "error");
    assertThat(events.get(0).get("text").text()).contains("é *");
    assertThat(events.get(1).get("file").text()).isEqualTo("m.ppl");
    assertThat(events.get(1).get("line").number()).isEqualTo(4);
    assertThat(events.get(1).get("column").number()).isEqualTo(3);
  }

  @Test
  void bracketsInAListsStringsDoNotMakeItATree() throws IOException {
    Path model = Files.writeString(scratch.resolve("m.ppl"), "input x\nlength(x[0])");
    Path list = Files.writeString(scratch.resolve("x.json"), "[\"a](b\"]");
    Document result =
        Cli.run("run", model, "--data", "x=" + list, "--particles", 1, "--json").json();
    assertThat(result.get("posterior").get("value").get("mean").number()).isEqualTo(4);
  }
}
