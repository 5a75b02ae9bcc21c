package org.lockstep.inference.mcmc;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.runtime.interpreter.Machine;
import org.lockstep.support.Problem;

/**
 * The exact posterior of one or two inputs by the midpoint rule, for a model that draws nothing.
 */
public final class Quadrature {
  private static final int STEPS = 200;

  /** The stretch of one input's values that is integrated over. */
  public record Range(double low, double high) {
    public double width() {
      return (high - low) / STEPS;
    }

    public double midpoint(int step) {
      return low + (step + 0.5) * width();
    }
  }

  private Quadrature() {}

  /** For each input, the posterior probability of each step of its range. */
  public static Map<String, double[]> marginals(
      Program model, Map<String, Value> given, Map<String, Range> ranges) {
    PmmhTarget target = new PmmhTarget(model, given, Settings.of(Method.IMPORTANCE, 1));
    List<String> names = target.priors.names();
    if (names.size() > 2 || !ranges.keySet().equals(Set.copyOf(names))) {
      throw Problem.input(
          "quadrature needs a range for each input that is inferred, and takes at most two; "
              + model.source()
              + " infers "
              + String.join(", ", names));
    }
    Machine machine = new Machine(Limits.DEFAULT, () -> false);
    double[] logs = new double[names.size() == 1 ? STEPS : STEPS * STEPS];
    for (int point = 0; point < logs.length; point++) {
      Map<String, Value> inputs = new HashMap<>(given);
      for (int axis = 0; axis < names.size(); axis++) {
        inputs.put(
            names.get(axis),
            new Value.Num(
                Objects.requireNonNull(ranges.get(names.get(axis))).midpoint(step(point, axis))));
      }
      logs[point] = target.priors.logDensity(inputs);
      if (logs[point] > Double.NEGATIVE_INFINITY) {
        machine.advance(target.at(inputs).start(), 0);
        if (machine.drew()) {
          throw Problem.input(
              "quadrature needs a model with an exact likelihood, but "
                  + model.source()
                  + " draws at random");
        }
        logs[point] += machine.logWeight();
      }
    }
    double logTotal = Evidence.logSum(logs);
    if (!Double.isFinite(logTotal)) {
      throw Problem.input("the posterior has no mass within these ranges");
    }
    Map<String, double[]> marginals = new LinkedHashMap<>();
    for (int axis = 0; axis < names.size(); axis++) {
      double[] masses = new double[STEPS];
      for (int point = 0; point < logs.length; point++) {
        masses[step(point, axis)] += Math.exp(logs[point] - logTotal);
      }
      marginals.put(names.get(axis), masses);
    }
    return marginals;
  }

  private static int step(int point, int axis) {
    return axis == 0 ? point % STEPS : point / STEPS;
  }
}
