package org.lockstep.phylo.likelihood;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.tree.Splits;
import org.lockstep.support.Problem;

/** Exact log evidence, for the bundled models that have a formula. */
public final class ClosedForm {
  private ClosedForm() {}

  /** An input that is not given takes the default that the model's own source states. */
  public static double logEvidence(Program model, Map<String, Value> given) {
    if (!model.source().name().equals(BundledModels.BIRTH_DEATH)) {
      throw Problem.input(model.source() + " has no closed form; give the reference as a number");
    }
    Map<String, Value> inputs = new HashMap<>(given);
    for (Term.Input input : model.inputs()) {
      if (input.fallback() instanceof Term.Constant constant) {
        inputs.putIfAbsent(input.name(), constant.value());
      }
    }
    Function<String, Value> input = name -> inputs.getOrDefault(name, Value.Unit.UNIT);
    try {
      return birthDeath(
          input.apply("tree"),
          Values.number(input.apply("lambda")),
          Values.number(input.apply("mu")));
    } catch (ValueException e) {
      throw Problem.input("the closed form needs a tree and two rates: " + e.getMessage());
    }
  }

  /** The likelihood of the reconstructed tree, with no conditioning on survival. */
  private static double birthDeath(Value root, double lambda, double mu) {
    double[] ages = Splits.ages(root);
    return Math.log(2)
        + 2 * logOneDescendant(ages[0], lambda, mu)
        + Arrays.stream(ages)
            .skip(1)
            .map(age -> Math.log(2 * lambda) + logOneDescendant(age, lambda, mu))
            .sum();
  }

  /** The log of r² e^(-rt) / (lambda - mu e^(-rt))², in a form that holds at and below r = 0. */
  private static double logOneDescendant(double t, double lambda, double mu) {
    double r = Math.abs(lambda - mu);
    double spread = r == 0 ? t : -Math.expm1(-r * t) / r;
    return -r * t - 2 * Math.log1p(Math.min(lambda, mu) * spread);
  }
}
