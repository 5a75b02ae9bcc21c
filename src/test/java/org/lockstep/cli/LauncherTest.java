package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher script, with a Java that prints its flags and stops before it runs the jar. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "JAVA_OPTS, -Xmx64m, Parallel",
    "JAVA_OPTS, -XX:+UseGCOverheadLimit, Parallel",
    "JAVA_TOOL_OPTIONS, -XX:+UseG1GC, G1",
    "_JAVA_OPTIONS, -XX:+UseSerialGC, Serial",
    "JDK_JAVA_OPTIONS, @options, Serial",
    "JAVA_OPTS, -XX:VMOptionsFile=options, Serial",
    "JAVA_TOOL_OPTIONS, -XX:Flags=flags, Serial"
  })
  @Tag("slow")
  void theCollectorIsTheUsersOrElseTheParallelOne(String variable, String value, String collector)
      throws IOException, InterruptedException {
    Files.copy(Path.of("lockstep"), folder.resolve("lockstep"));
    Path config = Files.createDirectory(folder.resolve("config"));
    for (String name : List.of("jvm.options", "collector.options")) {
      Files.copy(Path.of("config", name), config.resolve(name));
    }
    Path jar = Files.createDirectory(folder.resolve("lib")).resolve("lockstep.jar");
    new JarOutputStream(Files.newOutputStream(jar), new Manifest()).close();
    Files.writeString(folder.resolve("options"), "-XX:+UseSerialGC\n");
    Files.writeString(folder.resolve("flags"), "+UseSerialGC\n");
    ProcessBuilder launcher =
        new ProcessBuilder("bash", "lockstep").directory(folder.toFile()).redirectErrorStream(true);
    Map<String, String> environment = launcher.environment();
    environment.keySet().removeIf(name -> name.contains("JAVA_"));
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put(variable, value);
    environment.merge("JAVA_OPTS", " -XX:+PrintFlagsFinal -version", String::concat);

    Process process = launcher.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    assertThat(output.lines().filter(line -> line.contains(" Use" + collector + "GC ")))
        .singleElement()
        .asString()
        .contains("= true");
  }
}
