package org.lockstep.bench;

import java.util.List;
import org.lockstep.language.data.Document;

/** Times the simulating models under the alive filter on one thread, beside the first release. */
public final class Models {
  private static final int RUNS = 12;

  private Models() {}

  public static void main(String[] arguments) throws Exception {
    for (String model : List.of("clads2", "lsbds")) {
      for (String engine : List.of("batched", "actors")) {
        String run =
            " run "
                + model
                + " --method alive --threads 1 --particles 5000 --seed 1 --json"
                + " --engine "
                + engine
                + " --replicates "
                + RUNS
                + " --data tree="
                + Bench.birds("Alcedinidae")
                + " --param rho=0.57";
        Bench.compare(
            model + " on " + engine + ", 0.1.0 / now",
            warm(Bench.RELEASE + run),
            warm("./lockstep" + run));
      }
    }
  }

  /** A mean, because the work of a run depends on the rates that it draws. */
  private static double warm(String command) throws Exception {
    return Bench.json(command).get("seconds").items().stream()
        .skip(RUNS / 3)
        .mapToDouble(Document::number)
        .average()
        .orElseThrow();
  }
}
