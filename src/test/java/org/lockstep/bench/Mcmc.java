package org.lockstep.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.lockstep.inference.estimate.Mixing;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.data.Document;
import org.lockstep.support.Source;

/**
 * Effective samples per second of {@code --method mcmc} and of WebPPL's MCMC. Both make four chains
 * on one thread, spend a third of each on warm-up, and are timed from inside with the warm-up.
 * {@link Mixing} judges the draws of both.
 */
public final class Mcmc {
  private Mcmc() {}

  public static void main(String[] arguments) throws Exception {
    double hierarchy = lockstep("hierarchy.ppl", 90_000, "mu", "tau");
    for (String setup :
        List.of(
            "prior --steps 45000",
            "drift --steps 45000",
            "incremental --steps 45000",
            "hmc --steps 3000 --leaps 5 --leap 0.15")) {
      webppl(hierarchy, "hierarchy --setup " + setup, "mu", "tau");
    }
    double birthDeath =
        lockstep(
            "birth-death-rates.ppl --data tree=experiments/pitheciidae.nwk",
            24_000,
            "lambda",
            "epsilon");
    for (String setup : List.of("prior --steps 150000", "drift --steps 240000")) {
      webppl(birthDeath, "birth-death --setup " + setup, "lambda", "epsilon");
    }
  }

  private static double lockstep(String model, int sweeps, String... names) throws Exception {
    Document json =
        Bench.json(
            "./lockstep run "
                + Bench.HERE
                + model
                + " --method mcmc --threads 1 --seed 1 --json --warmup "
                + sweeps / 3
                + " --iterations "
                + 2 * sweeps / 3);
    Function<String, Document> posterior = json.get("posterior")::get;
    return show(
        "Lockstep, " + model.split(" ", -1)[0],
        json.get("totalSeconds").number(),
        names,
        name -> posterior.apply(name).get("mean").number(),
        name ->
            new Mixing(
                posterior.apply(name).get("ess").number(),
                Double.NaN,
                posterior.apply(name).get("rHat").number()));
  }

  private static void webppl(double ours, String setup, String... names) throws Exception {
    List<Document> chains =
        Bench.output(
                Bench.WORK
                    + "node_modules/.bin/webppl "
                    + Bench.HERE
                    + "mcmc.wppl --random-seed 1 -- --model "
                    + setup)
            .lines()
            .filter(line -> line.startsWith("{"))
            .map(line -> Document.json(new Source("webppl", line)))
            .toList();
    Function<String, double[][]> draws =
        name ->
            chains.stream()
                .map(
                    chain ->
                        chain.get("draws").items().stream()
                            .mapToDouble(draw -> draw.get(name).number())
                            .toArray())
                .toArray(double[][]::new);
    double theirs =
        show(
            "WebPPL, " + setup,
            chains.stream().mapToDouble(chain -> chain.get("seconds").number()).sum(),
            names,
            name ->
                new Sample(
                        Arrays.stream(draws.apply(name)).flatMapToDouble(Arrays::stream).toArray())
                    .mean(),
            name -> Mixing.of(draws.apply(name)));
    System.out.printf(Locale.ROOT, "    Lockstep / WebPPL = %.1f%n", ours / theirs);
  }

  /** Returns the effective samples per second of the quantity that has the fewest. */
  private static double show(
      String what,
      double seconds,
      String[] names,
      ToDoubleFunction<String> mean,
      Function<String, Mixing> mixing) {
    double fewest = Double.POSITIVE_INFINITY;
    System.out.println(what);
    for (String name : names) {
      Mixing found = mixing.apply(name);
      fewest = Math.min(fewest, found.effectiveSampleSize());
      System.out.printf(
          Locale.ROOT,
          "    %-8s mean %.3f, ESS %.0f, R-hat %.3f%n",
          name,
          mean.applyAsDouble(name),
          found.effectiveSampleSize(),
          found.rHat());
    }
    System.out.printf(
        Locale.ROOT, "    %.1f s, %.1f effective samples per second%n", seconds, fewest / seconds);
    return fewest / seconds;
  }
}
