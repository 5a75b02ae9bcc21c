package org.lockstep.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Mixing;
import org.lockstep.language.data.Document;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.support.TextFiles;

/**
 * The fewest effective samples per second of processor time, of {@code --method mcmc} and of JAGS
 * with its default samplers. Both make four chains. Warm-up is counted, and the time of a run of
 * ten iterations is taken off as start-up. {@link Mixing} judges the draws of both.
 */
public final class Jags {
  private static final int CHAINS = 4;
  private static final int WARMUP = 1000;

  private Jags() {}

  public static void main(String[] arguments) throws Exception {
    RandomStream random = new RandomStream(1);
    compare(
        "hierarchy",
        Map.of("y", column(40, i -> 2 + 3 * Math.sin(i))),
        30_000,
        100_000,
        "mu",
        "tau");
    double[] group = column(200, i -> random.nextDouble() < 0.75 ? 1 : 0);
    double[] x = column(200, i -> 100 + 15 * random.normal());
    double[] y =
        column(200, i -> -10 + 50 * group[i] + x[i] - 0.5 * group[i] * x[i] + 18 * random.normal());
    compare("regression", Map.of("group", group, "x", x, "y", y), 20_000, 10_000, "b", "sigma");
    double[] series = new double[200];
    double variance = 1;
    for (int i = 0; i < series.length; i++) {
      series[i] = 5 + Math.sqrt(variance) * random.normal();
      variance = 1.5 + 0.5 * Math.pow(series[i] - 5, 2) + 0.3 * variance;
    }
    compare("garch", Map.of("y", series), 20_000, 2000, "mu", "base", "shock", "memory");
  }

  private static double[] column(int size, IntToDoubleFunction value) {
    return IntStream.range(0, size).mapToDouble(value).toArray();
  }

  private static void compare(
      String model, Map<String, double[]> data, int ours, int theirs, String... names)
      throws Exception {
    double jags = jags(model, data, theirs, names);
    double lockstep = lockstep(model, data, ours);
    System.out.printf(
        Locale.ROOT,
        "%-12s Lockstep %.0f / JAGS %.0f per second = %.2f%n",
        model,
        lockstep,
        jags,
        lockstep / jags);
  }

  private static double lockstep(String model, Map<String, double[]> data, int iterations)
      throws Exception {
    List<String> names = List.copyOf(data.keySet());
    Path rows =
        Bench.write(
            "rows.csv",
            String.join(",", names)
                + "\n"
                + IntStream.range(0, data.get("y").length)
                    .mapToObj(
                        i ->
                            names.stream()
                                .map(name -> Double.toString(data.get(name)[i]))
                                .collect(Collectors.joining(",")))
                    .collect(Collectors.joining("\n")));
    String command =
        "./lockstep run "
            + Bench.HERE
            + model
            + ".ppl --method mcmc --threads 1 --seed 1 --json"
            + (model.equals("hierarchy") ? "" : " --data rows=" + rows);
    double startUp = Bench.processorSeconds(command + " --warmup 0 --iterations 10");
    double seconds =
        Bench.processorSeconds(command + " --warmup " + WARMUP + " --iterations " + iterations);
    return Document.json(TextFiles.read(Path.of(Bench.WORK, "output")))
            .get("posterior")
            .entries()
            .stream()
            .mapToDouble(quantity -> quantity.get("ess").number())
            .min()
            .orElseThrow()
        / (seconds - startUp);
  }

  private static double jags(
      String model, Map<String, double[]> data, int iterations, String... names) throws Exception {
    Bench.write(
        "data.R",
        data.entrySet().stream()
            .map(
                entry ->
                    Arrays.stream(entry.getValue())
                        .mapToObj(Double::toString)
                        .collect(Collectors.joining(",", entry.getKey() + " <- c(", ")\n")))
            .collect(Collectors.joining()));
    String monitors =
        Arrays.stream(names).map(name -> "monitor " + name + "\n").collect(Collectors.joining());
    String script =
        "model in \"%s%s.bug\"\ndata in \"%sdata.R\"\ncompile, nchains(%d)\ninitialize\n"
            .formatted(Bench.HERE, model, Bench.WORK, CHAINS);
    double startUp =
        Bench.processorSeconds("jags " + Bench.write("jags.cmd", script + "update 10\nexit\n"));
    script += "update " + WARMUP + "\n" + monitors + "update " + iterations + "\n";
    double seconds =
        Bench.processorSeconds(
            "jags "
                + Bench.write(
                    "jags.cmd", script + "coda *, stem(\"" + Bench.WORK + "jags\")\nexit\n"));
    List<double[]> chains = new ArrayList<>();
    for (int chain = 1; chain <= CHAINS; chain++) {
      chains.add(
          Files.readAllLines(Path.of(Bench.WORK, "jagschain" + chain + ".txt")).stream()
              .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
              .toArray());
    }
    return IntStream.range(0, chains.get(0).length / iterations)
            .mapToObj(
                k ->
                    chains.stream()
                        .map(all -> Arrays.copyOfRange(all, k * iterations, (k + 1) * iterations))
                        .toArray(double[][]::new))
            .mapToDouble(draws -> Mixing.of(draws).effectiveSampleSize())
            .min()
            .orElseThrow()
        / (seconds - startUp);
  }
}
