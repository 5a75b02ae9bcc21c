package org.lockstep.bench;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.data.Document;

/**
 * Sets the learned guide beside the first release's alive filter, and times {@code --precision}.
 */
public final class Guides {
  private static final Map<String, Double> SAMPLED =
      new TreeMap<>(Map.of("Lari", 127.0 / 151, "Accipitridae", 175.0 / 245));

  private Guides() {}

  public static void main(String[] arguments) throws Exception {
    double logRatios = 0;
    for (Map.Entry<String, Double> clade : SAMPLED.entrySet()) {
      String run =
          " run clads2 --engine batched --json --seed 1 --data tree="
              + Bench.birds(clade.getKey())
              + " --param rho="
              + clade.getValue();
      String runs = run + " --particles 5000 --replicates 40";
      double alive =
          cost(clade.getKey() + ", alive", Bench.json(Bench.RELEASE + runs + " --method alive"));
      double guided =
          cost(clade.getKey() + ", guided", Bench.json("./lockstep" + runs + " --guide learned"));
      logRatios += Math.log(alive / guided);
      Document precise = Bench.json("./lockstep" + run + " --precision 0.1");
      Bench.show(
          String.format(
              Locale.ROOT,
              "%s, --precision 0.1: %.2f +- %.3f, reached %s",
              clade.getKey(),
              precise.get("logEvidence").number(),
              precise.get("standardError").number(),
              precise.get("precisionReached").bool()),
          precise.get("totalSeconds").number());
    }
    System.out.printf(
        Locale.ROOT,
        "variance times seconds, alive / guided, geometric mean: %.1f%n",
        Math.exp(logRatios / SAMPLED.size()));
  }

  /** The variance of a run's log evidence, times its mean seconds. */
  private static double cost(String what, Document result) {
    double sd = numbers(result, "logEvidences").sd();
    double seconds = numbers(result, "seconds").mean();
    Bench.show(String.format(Locale.ROOT, "%s: sd %.2f, and per run", what, sd), seconds);
    result
        .find("totalSeconds")
        .ifPresent(total -> Bench.show(what + ": all runs, with the pilots", total.number()));
    return sd * sd * seconds;
  }

  private static Sample numbers(Document result, String key) {
    return new Sample(result.get(key).items().stream().mapToDouble(Document::number).toArray());
  }
}
