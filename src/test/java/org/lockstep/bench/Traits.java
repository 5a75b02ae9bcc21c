package org.lockstep.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.lockstep.api.Lockstep;
import org.lockstep.api.Model;
import org.lockstep.api.Options;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.language.data.Document;

/**
 * How often {@code compare --traits} finds an effect, on trees whose rates vary for other reasons.
 * It writes a row for each tree to {@code reports/trait-trial.csv}.
 */
public final class Traits {
  private static final int FEWEST_TIPS = 60;
  private static final int MOST_TIPS = 120;
  private static final List<String> MODELS = List.of("neutral", "cid2", "cid4", "bisse", "hisse");

  private Traits() {}

  /** The arguments are the numbers of trees with no effect and with a threefold one. */
  public static void main(String[] arguments) throws Exception {
    StringBuilder rows =
        new StringBuilder("effect,tree,tips," + String.join(",", MODELS) + ",log_bayes_factor\n");
    try (Lockstep lockstep = new Lockstep()) {
      for (int effect : new int[] {1, 3}) {
        int count =
            arguments.length > 0 ? Integer.parseInt(arguments[effect / 3]) : effect == 1 ? 40 : 10;
        Document trees =
            Bench.json(
                "./lockstep simulate "
                    + Bench.HERE
                    + "trait-trial.ppl --age 25 --seed 1 --trees 2000 --json --redraw-large --max-tips "
                    + MOST_TIPS
                    + " --param effect="
                    + effect);
        int found = 0;
        int fooled = 0;
        for (int i = 0, done = 0; done < count; i++) {
          Map<String, String> states = new LinkedHashMap<>();
          trees
              .get("states")
              .items()
              .get(i)
              .entries()
              .forEach(tip -> states.put(tip.name(), tip.text()));
          double share = Collections.frequency(states.values(), "1") / (double) states.size();
          if (states.size() >= FEWEST_TIPS && share >= 0.1 && share <= 0.9) {
            Path tree = Bench.write("trial.nwk", trees.get("trees").items().get(i).text());
            double[] logs =
                MODELS.stream()
                    .mapToDouble(
                        model ->
                            lockstep
                                .run(
                                    Model.load(model).withFile("tree", tree).with("traits", states),
                                    new Options().precision(0.3).seed(1))
                                .logEvidence()
                                .orElseThrow())
                    .toArray();
            double factor =
                Evidence.pool(Arrays.copyOfRange(logs, 3, 5)).log()
                    - Evidence.pool(Arrays.copyOf(logs, 3)).log();
            found += factor > 3 ? 1 : 0;
            fooled += logs[3] - logs[0] > 3 ? 1 : 0;
            rows.append(
                String.format(
                    Locale.ROOT,
                    "%d,%d,%d,%.2f,%.2f,%.2f,%.2f,%.2f,%.2f%n",
                    effect,
                    ++done,
                    states.size(),
                    logs[0],
                    logs[1],
                    logs[2],
                    logs[3],
                    logs[4],
                    factor));
            Files.writeString(Path.of("reports/trait-trial.csv"), rows);
          }
        }
        System.out.printf(
            "effect %d: a log Bayes factor above 3 on %d of %d trees; bisse against neutral alone, on %d%n",
            effect, found, count, fooled);
      }
    }
  }
}
