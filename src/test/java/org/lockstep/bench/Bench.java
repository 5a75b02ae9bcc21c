package org.lockstep.bench;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lockstep.language.data.Document;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.support.Source;

/** What the parts of {@code experiments/benchmark/run} share. They time the real launcher. */
final class Bench {
  static final String HERE = "experiments/benchmark/";
  static final String WORK = "target/benchmark/";

  /** The launcher of version 0.2.0. */
  static final String SECOND_RELEASE = WORK + "7f3663b/lockstep";

  private Bench() {}

  static Document json(String command) throws Exception {
    return json(command, "1g");
  }

  static Document json(String command, String heap) throws Exception {
    return Document.json(new Source("output", output(start(command, heap), command)));
  }

  static Path write(String name, String text) throws IOException {
    return Files.writeString(Path.of(WORK, name), text);
  }

  static void compare(String what, double seconds, double base) {
    System.out.printf(
        Locale.ROOT, "%-56s %8.4f s / %8.4f s = %.2f%n", what, seconds, base, seconds / base);
  }

  static void show(String what, double seconds) {
    System.out.printf(Locale.ROOT, "%-56s %8.4f s%n", what, seconds);
  }

  /** Runs in a 1 GB heap, which is also the check of the memory targets. */
  static Process start(String command) throws IOException {
    return start(command, "1g");
  }

  private static Process start(String command, String heap) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command.split(" ", -1)).redirectError(new File(WORK + "stderr.log"));
    builder.environment().put("JAVA_OPTS", "-Xmx" + heap);
    return builder.start();
  }

  /** Of a command, on all its threads. What it prints goes to the file {@code output}. */
  static double processorSeconds(String command) throws Exception {
    Path script =
        write(
            "timed.sh",
            "set -e\nTIMEFORMAT='%U %S'\n{ time "
                + command
                + " >"
                + WORK
                + "output 2>/dev/null; } 2>&1\n");
    return Arrays.stream(output("bash " + script).trim().split(" ", -1))
        .mapToDouble(Double::parseDouble)
        .sum();
  }

  static String output(String command) throws Exception {
    return output(start(command), command);
  }

  private static String output(Process process, String command) throws Exception {
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(command + " failed; see " + WORK + "stderr.log");
    }
    return output;
  }

  /**
   * A pure-birth tree of a fixed age. Given its size, the depths between neighbouring tips are
   * independent.
   */
  static String yuleTree(int tips, double age) throws IOException {
    RandomStream random = new RandomStream(tips);
    double rate = Math.log(tips / 2.0) / age;
    double[] depths =
        DoubleStream.generate(
                () -> -Math.log1p(random.nextDouble() * Math.expm1(-rate * age)) / rate)
            .limit(tips - 1)
            .toArray();
    depths[random.nextInt(depths.length)] = age;
    return write(tips + ".nwk", clade(depths, 0, tips - 1, age) + ";").toString();
  }

  private static String clade(double[] depths, int first, int last, double from) {
    if (first == last) {
      return "t" + first + ":" + from;
    }
    int split =
        IntStream.range(first, last)
            .boxed()
            .max(Comparator.comparingDouble(i -> depths[i]))
            .orElseThrow();
    return "("
        + clade(depths, first, split, depths[split])
        + ","
        + clade(depths, split + 1, last, depths[split])
        + "):"
        + (from - depths[split]);
  }
}
