package org.lockstep.inference.prior;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.Value;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.support.LimitReached;
import org.lockstep.support.Problem;

/** The joint prior of the inputs that have a prior and no given value. Threads may share it. */
public final class Priors {
  private final Map<String, Value> given;
  private final List<InputPrior> priors;
  private final Set<String> inferred;

  /** The kind of each prior's support, which must not change with the earlier inputs. */
  private final Map<InputPrior, Coordinates> layout = new ConcurrentHashMap<>();

  /** Refuses a model with no such input, and a prior that cannot be used. */
  public Priors(Program program, Map<String, Value> given, Limits limits) {
    this.given = given;
    List<Term.Input> free = free(program, given.keySet());
    if (free.isEmpty()) {
      throw Problem.input(
          program.source()
              + " leaves no input to infer: that needs one with a prior, as in 'input x ~ normal(0, 1)', and no given value");
    }
    inferred = free.stream().map(Term.Input::name).collect(Collectors.toSet());
    Set<String> known = new HashSet<>(given.keySet());
    known.addAll(inferred);
    priors =
        free.stream().map(input -> new InputPrior(program, input, given, known, limits)).toList();
    draw(new RandomStream(0));
  }

  /** Empty if there is no such input, or if a prior cannot be used. */
  public static Optional<Priors> usable(Program program, Map<String, Value> given, Limits limits) {
    try {
      return Optional.of(new Priors(program, given, limits));
    } catch (Problem problem) {
      if (problem.kind() != Problem.Kind.INPUT) {
        throw problem;
      }
      return Optional.empty();
    }
  }

  /** The inputs that have a prior and no value. */
  public static List<Term.Input> free(Program program, Set<String> given) {
    return program.inputs().stream()
        .filter(input -> input.hasPrior() && !given.contains(input.name()))
        .toList();
  }

  public List<String> names() {
    return priors.stream().map(prior -> prior.input.name()).toList();
  }

  public boolean infers(String input) {
    return inferred.contains(input);
  }

  public String describe(Map<String, Value> inputs) {
    return names().stream()
        .map(name -> name + "=" + inputs.get(name))
        .collect(Collectors.joining(", "));
  }

  /**
   * A draw that has no coordinates, because it lies on the edge of its support or overflows, is not
   * {@linkplain Point#isPossible possible}. It keeps the values that were drawn.
   */
  public Point draw(RandomStream random) {
    return point((prior, distribution) -> prior.located(() -> distribution.sample(random)), random);
  }

  /** The point of some values for all the inferred inputs. */
  public Point of(Map<String, Value> values, RandomStream random) {
    return point(
        (prior, distribution) -> Objects.requireNonNull(values.get(prior.input.name())), random);
  }

  private Point point(BiFunction<InputPrior, Distribution, Value> values, RandomStream random) {
    Map<String, Value> inputs = new HashMap<>(given);
    DoubleStream.Builder u = DoubleStream.builder();
    try {
      for (InputPrior prior : priors) {
        Distribution distribution = prior.given(inputs);
        Value value = values.apply(prior, distribution);
        Arrays.stream(coordinates(prior, distribution).encode(value, random)).forEach(u);
        inputs.put(prior.input.name(), value);
      }
    } catch (LimitReached reached) {
      return unrepresentable(reached, u.build().toArray(), inputs);
    }
    Point point = at(u.build().toArray());
    return point.isPossible() ? point : new Point(point.u(), inputs, Double.NaN, Double.NaN);
  }

  /** Each input's support depends only on earlier ones, so the Jacobian is triangular. */
  public Point at(double[] u) {
    Map<String, Value> inputs = new HashMap<>(given);
    double logPrior = 0;
    double logJacobian = 0;
    int from = 0;
    try {
      for (int i = 0; i < priors.size() && Double.isFinite(logPrior); i++) {
        InputPrior prior = priors.get(i);
        Distribution distribution = prior.given(inputs);
        Coordinates coordinates = coordinates(prior, distribution);
        Coordinates.Decoded decoded =
            coordinates.decode(Arrays.copyOfRange(u, from, from + coordinates.size()));
        from += coordinates.size();
        inputs.put(prior.input.name(), decoded.value());
        logJacobian += decoded.logJacobian();
        logPrior +=
            Double.isNaN(logJacobian)
                ? Double.NaN
                : prior.logDensity(distribution, decoded.value());
      }
    } catch (LimitReached reached) {
      return unrepresentable(reached, u, inputs);
    }
    return new Point(u, inputs, logPrior, logJacobian);
  }

  /** An earlier input can overflow a later one's prior. */
  private static Point unrepresentable(
      LimitReached reached, double[] u, Map<String, Value> inputs) {
    if (!reached.isOverflow()) {
      throw reached;
    }
    return new Point(u, inputs, Double.NaN, Double.NaN);
  }

  /** The prior of an inferred input, given values for the earlier ones. */
  Distribution prior(String name, Map<String, Value> inferredValues) {
    Map<String, Value> inputs = new HashMap<>(inferredValues);
    inputs.putAll(given);
    return priors.get(names().indexOf(name)).given(inputs);
  }

  /** The log density of values for all the inputs. */
  public double logDensity(Map<String, Value> inputs) {
    double log = 0;
    for (int i = 0; i < priors.size() && Double.isFinite(log); i++) {
      InputPrior prior = priors.get(i);
      log +=
          prior.logDensity(
              prior.given(inputs), Objects.requireNonNull(inputs.get(prior.input.name())));
    }
    return log;
  }

  /** Draws that are possible, from at most a thousand tries. There is at least one. */
  public List<Point> possibleDraws(int count, RandomStream random) {
    List<Point> points =
        Stream.generate(() -> draw(random))
            .limit(1000)
            .filter(Point::isPossible)
            .limit(count)
            .toList();
    if (points.isEmpty()) {
      throw Problem.run(
          "no draw from the priors of " + String.join(", ", names()) + " has a finite density");
    }
    return points;
  }

  private Coordinates coordinates(InputPrior prior, Distribution distribution) {
    Coordinates coordinates = Coordinates.of(distribution);
    if (coordinates == null) {
      throw Problem.input(
          prior.input.position(),
          "the prior of '"
              + prior.input.name()
              + "' must give numbers or Booleans for this method; use --method mcmc or tempered");
    }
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
