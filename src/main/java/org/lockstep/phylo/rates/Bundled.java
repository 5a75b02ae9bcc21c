package org.lockstep.phylo.rates;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.pruning.LineageRates;

/** What the bundled models make of their parameters, for callers that cannot run them. */
final class Bundled {
  private Bundled() {}

  static ParameterDraws draws(
      String name, Value tree, double rho, List<Map<String, Double>> draws) {
    String model = name.replaceFirst("-analytic$", "");
    return switch (model) {
      case "crb", "crbd", "tdb", "tdbd" -> steady(BranchList.of(tree), draws);
      case "clads0", "clads1", "clads2" ->
          new ParameterDraws.Drifting(
              draws.stream().map(draw -> drift(model, tree, rho, draw)).toList());
      case "lsbds", "bamm" ->
          new ParameterDraws.Shifting(
              draws.stream().map(draw -> shifts(model, tree, rho, draw)).toList());
      default -> throw new IllegalArgumentException(name + " is not a diversification model");
    };
  }

  /** For any of the four models with a closed form. A parameter that it lacks is 0. */
  static ParameterDraws steady(BranchList tree, List<Map<String, Double>> draws) {
    return new ParameterDraws.Steady(
        tree, draws.stream().map(draw -> lineageRates(tree.age(), draw)).toList());
  }

  private static LineageRates lineageRates(double age, Map<String, Double> draw) {
    double z = draw.getOrDefault("z", 0.0);
    double birth = needed(draw, "lambda") * Math.exp(z * age);
    return new LineageRates(birth, z, birth * draw.getOrDefault("epsilon", 0.0), z);
  }

  private static List<Value> drift(String model, Value tree, double rho, Map<String, Double> draw) {
    double lambda = needed(draw, "lambda");
    DoubleStream numbers =
        DoubleStream.of(
            rho,
            lambda,
            model.equals("clads1") ? needed(draw, "epsilon") * lambda : 0,
            model.equals("clads2") ? needed(draw, "epsilon") : 0,
            needed(draw, "logAlpha"),
            needed(draw, "sigma2"));
    return Stream.concat(Stream.of(tree), numbers.mapToObj(Value.Num::new)).toList();
  }

  private static List<Value> shifts(
      String model, Value tree, double rho, Map<String, Double> draw) {
    boolean trends = model.equals("bamm");
    return List.of(
        tree,
        new Value.Num(rho),
        new Value.Num(needed(draw, "eta")),
        regime(
            new Value.Num(needed(draw, "lambda")),
            new Value.Num(needed(draw, "epsilon")),
            new Value.Num(trends ? needed(draw, "z") : 0)),
        regime(
            new Continuous.Exponential(1),
            new Continuous.Uniform(0, 1),
            trends ? new Continuous.Normal(0, 0.05) : new Value.Num(0)));
  }

  private static Value regime(Value lambda, Value epsilon, Value z) {
    return RecordValue.copyOf(Map.of("lambda", lambda, "epsilon", epsilon, "z", z));
  }

  private static double needed(Map<String, Double> draw, String parameter) {
    return Objects.requireNonNull(draw.get(parameter), parameter);
  }
}
