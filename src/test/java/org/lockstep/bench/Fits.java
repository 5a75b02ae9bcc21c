package org.lockstep.bench;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.DrawPool;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.phylo.fit.Fit;
import org.lockstep.phylo.fit.PredictiveCheck;
import org.lockstep.phylo.simulate.ForwardRun;
import org.lockstep.phylo.simulate.Simulator;
import org.lockstep.study.input.ModelFiles;
import org.lockstep.support.Workspace;

/**
 * How often the check of fit doubts the shape of a tree from the model itself, and that of a tree
 * from another.
 */
public final class Fits {
  private static final int TREES = 40;

  private Fits() {}

  public static void main(String[] arguments) {
    Map<String, Double> drift =
        Map.of("lambda", 0.3, "epsilon", 0.3, "sigma2", 0.1, "logAlpha", -0.1);
    Map<String, Double> slowdown = Map.of("lambda", 0.5, "z", -0.1);
    show("clads2 on its own trees, at the true parameters", "clads2", drift, null);
    show("crbd on its own trees", "crbd", Map.of("lambda", 0.4, "epsilon", 0.5), "crbd");
    show("crbd on trees from clads2", "clads2", drift, "crbd");
    show("crbd on trees from tdb, which slows down", "tdb", slowdown, "crbd");
  }

  private static Program program(String model) {
    return ModelFiles.load(BundledModels.analytic(model), Path.of(""), Workspace.onDisk());
  }

  private static void show(String what, String truth, Map<String, Double> values, String fitted) {
    Map<String, Value> fixed = new HashMap<>();
    values.forEach((name, value) -> fixed.put(name, new Value.Num(value)));
    Simulator simulator = new Simulator(program(truth), 20, fixed);
    List<Fit> fits =
        IntStream.iterate(1, i -> i + 1)
            .mapToObj(i -> simulator.draw(1, i, new ForwardRun.Bounds(400, 1_000_000), true))
            .filter(draw -> draw.run().livingTips() >= 100)
            .limit(TREES)
            .map(
                draw ->
                    new PredictiveCheck(draw.run().events(), 2)
                        .fit(
                            posterior(
                                program(fitted == null ? truth : fitted),
                                draw.tree().value(),
                                fitted == null ? fixed : Map.of())))
            .toList();
    System.out.print(what + ", of " + TREES + " trees of 100 to 400 tips:");
    for (Fit.Statistic statistic : List.of(Fit.Statistic.GAMMA, Fit.Statistic.IMBALANCE)) {
      System.out.printf(
          " %s doubted %d, not judged %d;",
          statistic,
          fits.stream()
              .filter(
                  fit ->
                      fit.verdict(statistic) == Fit.Verdict.LOW
                          || fit.verdict(statistic) == Fit.Verdict.HIGH)
              .count(),
          fits.stream().filter(fit -> fit.verdict(statistic) == Fit.Verdict.NOT_JUDGED).count());
    }
    System.out.println();
  }

  /** By importance sampling from the prior, which will do for two parameters. */
  private static List<Extension.Call> posterior(
      Program model, Value tree, Map<String, Value> fixed) {
    Map<String, Value> inputs = new HashMap<>(fixed);
    inputs.put(ProcessPrior.TREE, tree);
    ProcessPrior prior = new ProcessPrior(model, inputs);
    if (!fixed.isEmpty()) {
      return List.of(prior.example());
    }
    DrawPool<Extension.Call> pool = new DrawPool<>();
    prior
        .sample(10_000, ProcessPrior.Draw::call)
        .items()
        .forEach(
            call ->
                pool.add(
                    Values.number(call.function().apply(call.arguments(), steps -> {})),
                    List.of(call)));
    return pool.draws(500);
  }
}
