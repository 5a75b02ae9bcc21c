package org.lockstep.mcmc;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.lockstep.core.Program;
import org.lockstep.core.Term;
import org.lockstep.distribution.Distribution;
import org.lockstep.distribution.RandomStream;
import org.lockstep.interpreter.Limits;
import org.lockstep.interpreter.Machine;
import org.lockstep.source.Problem;
import org.lockstep.value.Value;

/** The joint prior of the inputs that have a prior and no given value. For one thread at a time. */
final class Priors {
  private final Map<String, Value> given;
  private final List<Prior> priors;
  private final Machine machine;

  /** The kind of each prior's support, which must not change with the earlier inputs. */
  private final Map<Prior, Coordinates> layout = new HashMap<>();

  Priors(Program program, Map<String, Value> given, Limits limits) {
    this.given = given;
    List<Term.Input> free =
        program.inputs().stream()
            .filter(input -> input.hasPrior() && !given.containsKey(input.name()))
            .toList();
    if (free.isEmpty()) {
      throw Problem.input(
          program.source()
              + " leaves no input to infer: that needs one with a prior, as in 'input x ~ normal(0, 1)', and no given value");
    }
    Set<String> known = new HashSet<>(given.keySet());
    free.forEach(input -> known.add(input.name()));
    priors = free.stream().map(input -> new Prior(program, input, known)).toList();
    machine = new Machine(limits, () -> false);
  }

  List<String> names() {
    return priors.stream().map(prior -> prior.input.name()).toList();
  }

  String describe(Map<String, Value> inputs) {
    return names().stream()
        .map(name -> name + "=" + inputs.get(name))
        .collect(Collectors.joining(", "));
  }

  Point draw(RandomStream random) {
    Map<String, Value> inputs = new HashMap<>(given);
    DoubleStream.Builder u = DoubleStream.builder();
    for (Prior prior : priors) {
      Distribution distribution = prior.given(inputs, machine);
      Value value = prior.located(() -> distribution.sample(random));
      Arrays.stream(coordinates(prior, distribution).encode(value, random)).forEach(u);
      inputs.put(prior.input.name(), value);
    }
    return at(u.build().toArray());
  }

  /** Each input's support depends only on earlier ones, so the Jacobian is triangular. */
  Point at(double[] u) {
    Map<String, Value> inputs = new HashMap<>(given);
    double logPrior = 0;
    double logJacobian = 0;
    int from = 0;
    for (int i = 0; i < priors.size() && Double.isFinite(logPrior); i++) {
      Prior prior = priors.get(i);
      Distribution distribution = prior.given(inputs, machine);
      Coordinates coordinates = coordinates(prior, distribution);
      Coordinates.Decoded decoded =
          coordinates.decode(Arrays.copyOfRange(u, from, from + coordinates.size()));
      from += coordinates.size();
      inputs.put(prior.input.name(), decoded.value());
      logJacobian += decoded.logJacobian();
      logPrior +=
          Double.isNaN(logJacobian) ? Double.NaN : prior.logDensity(distribution, decoded.value());
    }
    return new Point(u, inputs, logPrior, logJacobian);
  }

  /** The log density of values for all the inputs. */
  double logDensity(Map<String, Value> inputs) {
    double log = 0;
    for (int i = 0; i < priors.size() && Double.isFinite(log); i++) {
      Prior prior = priors.get(i);
      log +=
          prior.logDensity(
              prior.given(inputs, machine), Objects.requireNonNull(inputs.get(prior.input.name())));
    }
    return log;
  }

  private Coordinates coordinates(Prior prior, Distribution distribution) {
    Coordinates coordinates = Coordinates.of(distribution);
    Coordinates first = layout.computeIfAbsent(prior, key -> coordinates);
    if (first.getClass() != coordinates.getClass() || first.size() != coordinates.size()) {
      throw Problem.input(
          prior.input.position(),
          "the prior of '"
              + prior.input.name()
              + "' must give the same kind of value whatever the earlier inputs are");
    }
    return coordinates;
  }
}
