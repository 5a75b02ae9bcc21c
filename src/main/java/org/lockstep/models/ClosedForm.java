package org.lockstep.models;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.lockstep.core.Program;
import org.lockstep.core.Term;
import org.lockstep.source.Problem;
import org.lockstep.value.RecordValue;
import org.lockstep.value.Value;
import org.lockstep.value.ValueException;
import org.lockstep.value.Values;

/** Exact log evidence, for the bundled models that have a formula. */
public final class ClosedForm {
  private ClosedForm() {}

  /** An input that is not given takes the default that the model's own source states. */
  public static double logEvidence(Program model, Map<String, Value> given) {
    if (!model.source().name().equals(Models.BIRTH_DEATH)) {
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

  /**
   * The likelihood of a reconstructed tree (Nee, May and Harvey, 1994), in the model's convention.
   */
  private static double birthDeath(Value root, double lambda, double mu) {
    double log = Math.log(2) + 2 * logOneDescendant(age(root), lambda, mu);
    Deque<Value> rest = new ArrayDeque<>(children(root));
    while (!rest.isEmpty()) {
      Value node = rest.pop();
      if (!Values.bool(RecordValue.field(node, "isLeaf"))) {
        log += Math.log(2 * lambda) + logOneDescendant(age(node), lambda, mu);
        rest.addAll(children(node));
      }
    }
    return log;
  }

  /** The log of r² e^(-rt) / (lambda - mu e^(-rt))², in a form that holds at and below r = 0. */
  private static double logOneDescendant(double t, double lambda, double mu) {
    double r = Math.abs(lambda - mu);
    double spread = r == 0 ? t : -Math.expm1(-r * t) / r;
    return -r * t - 2 * Math.log1p(Math.min(lambda, mu) * spread);
  }

  private static double age(Value node) {
    return Values.number(RecordValue.field(node, "age"));
  }

  private static List<Value> children(Value node) {
    return List.of(RecordValue.field(node, "left"), RecordValue.field(node, "right"));
  }
}
