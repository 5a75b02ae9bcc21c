package org.lockstep.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.data.Document;

/** Times the engines beside C and WebPPL, and the commands that should be quick. */
public final class Engines {
  private static final String MODEL =
      Bench.HERE + "birth-death.ppl --data tree=experiments/pitheciidae.nwk";

  private Engines() {}

  public static void main(String[] arguments) throws Exception {
    double c = peer(Bench.WORK + "baseline " + Bench.HERE + "branches.txt 100000 9");
    double two = warm(MODEL + " --engine batched --particles 100000 --threads 2", 16);
    double one = warm(MODEL + " --engine batched --particles 100000 --threads 1", 12);
    Bench.compare("batched / C, 100,000 particles", two, c);
    Bench.compare("batched, 1 thread / 2", one, two);
    Bench.compare(
        "batched, 1,000,000 particles / 100,000",
        warm(MODEL + " --engine batched --particles 1000000", 2),
        two);
    double actors = warm(MODEL + " --particles 10000", 10);
    Bench.compare(
        "WebPPL / actors, 10,000 particles",
        peer(
            Bench.WORK
                + "node_modules/.bin/webppl "
                + Bench.HERE
                + "birth-death.wppl -- --particles 10000 --runs 2"),
        actors);
    Bench.compare(
        "actors, 100,000 particles / 10,000", warm(MODEL + " --particles 100000", 2), actors);
    for (String setting : List.of("batched --particles 25000", "actors --particles 1000")) {
      String series = Bench.HERE + "long-series.ppl --engine " + setting;
      Bench.compare(
          setting + ", 1,000 observations / 100",
          warm(series, 4),
          warm(series + " --param steps=100", 30));
    }
    Bench.show(
        "lists and closures, batched, 25,000 particles",
        warm(Bench.HERE + "closures.ppl --engine batched --particles 25000", 8));
    Bench.show("--help", wall("--help", 5));
    Bench.show("analyze", wall("analyze birth-death", 5));
    Bench.show("a tiny run", wall("run experiments/state-space.ppl --particles 100", 5));
    Bench.show(
        "analyze 5,000 lines", wall("analyze --json " + Bench.write("long.ppl", longProgram()), 3));
    Bench.show(
        "analyze a doubling chain of 50",
        wall("analyze --json " + Bench.write("chain.ppl", chain()), 3));
    Bench.show(
        "the whole study on batched",
        wall(
            "experiment experiments/birth-death.yaml --engine batched --out "
                + Files.createTempDirectory(Path.of(Bench.WORK), "study"),
            1));
    cluster();
  }

  /**
   * Workers have one thread each. The short runs take next to no time, which leaves the overhead.
   */
  private static void cluster() throws Exception {
    String study =
        "{models: birth-death, data: {tree: ../../experiments/pitheciidae.nwk}, engine: batched, ";
    Path work = Bench.write("long.yaml", study + "particles: 20000, replicates: 400}");
    Bench.compare("a run on a cluster, 1 worker / 2", perRun(work, 400, 1), perRun(work, 400, 2));
    Path idle = Bench.write("short.yaml", study + "particles: 1, replicates: 6000}");
    Bench.compare(
        "a one-particle run, 1 worker / no cluster", perRun(idle, 6000, 1), perRun(idle, 6000, 0));
  }

  /** The time from one stored result to the next, over the second half of the runs. */
  private static double perRun(Path config, int runs, int workers) throws Exception {
    Path out = Files.createTempDirectory(Path.of(Bench.WORK), "cluster");
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    List<Process> nodes = new ArrayList<>();
    try {
      nodes.add(
          Bench.start(
              "./lockstep experiment "
                  + config
                  + " --threads 1 --out "
                  + out
                  + (workers == 0 ? "" : " --listen " + port + " --min-workers " + workers)));
      for (int i = 0; i < workers; i++) {
        nodes.add(Bench.start("./lockstep worker --threads 1 --join " + port));
      }
      Path results = out.resolve("results.csv");
      long stored = 0;
      long began = 0;
      while (stored < runs / 2 && nodes.get(0).isAlive()) {
        Thread.sleep(100);
        began = System.currentTimeMillis();
        stored = Files.exists(results) ? Files.readAllLines(results).size() - 1 : 0;
      }
      if (nodes.get(0).waitFor() != 0) {
        throw new IOException("the experiment failed; see " + Bench.WORK + "stderr.log");
      }
      return (Files.getLastModifiedTime(results).toMillis() - began) / 1e3 / (runs - stored);
    } finally {
      nodes.forEach(Process::destroy);
    }
  }

  private static String longProgram() {
    return "function score(x) { observe(normal(x, 1), 0); x }\nx0 = 0\n"
        + IntStream.range(0, 1666)
            .mapToObj(
                i ->
                    "function f#(x, g) { if x > 0 then g({v: x}.v) else score(x) }\ny# = f#(#, score)\nx@ = f#(sample(normal(x#, 1)), function(z) { score(z + y#) })\n"
                        .replace("#", "" + i)
                        .replace("@", "" + (i + 1)))
            .collect(Collectors.joining());
  }

  private static String chain() {
    return IntStream.range(0, 50)
            .mapToObj(i -> "function h" + i + "(x) { h" + (i + 1) + "(h" + (i + 1) + "(x)) }\n")
            .collect(Collectors.joining())
        + "function h50(x) { weight(x); x }\nh0(1)\nif flip() then h0(sample(normal(0, 1)))\n";
  }

  /** The median of the second half of the runs, by when the JIT compiler has done its work. */
  private static double laterMedian(double[] seconds) {
    return new Sample(Arrays.copyOfRange(seconds, seconds.length / 2, seconds.length))
        .quantile(0.5);
  }

  private static double warm(String run, int replicates) throws Exception {
    Document json =
        Bench.json("./lockstep run " + run + " --seed 1 --json --replicates " + replicates);
    return laterMedian(
        json.get("seconds").items().stream().mapToDouble(Document::number).toArray());
  }

  private static double peer(String command) throws Exception {
    return laterMedian(
        Bench.output(command)
            .lines()
            .filter(line -> line.startsWith("-"))
            .mapToDouble(line -> Double.parseDouble(line.split(" ", -1)[1]))
            .toArray());
  }

  private static double wall(String arguments, int times) throws Exception {
    double[] seconds = new double[times];
    for (int i = 0; i < times; i++) {
      long began = System.nanoTime();
      Bench.output("./lockstep " + arguments);
      seconds[i] = (System.nanoTime() - began) / 1e9;
    }
    return new Sample(seconds).quantile(0.5);
  }
}
