package org.lockstep.language.distribution;

import java.util.List;
import java.util.stream.Collectors;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.support.Words;

/**
 * A distribution over lists whose work counts toward the step limit. It is a class, to be told
 * apart quickly.
 */
abstract class Multivariate implements Distribution {
  private final Family family;
  private final List<Value> parameters;

  Multivariate(Family family, Value... parameters) {
    this.family = family;
    this.parameters = List.of(parameters);
  }

  /** The cost of a draw or a density, in list items. */
  abstract long work();

  static double[] point(Value x, int dimension) {
    if (Values.list(x).size() != dimension) {
      throw Values.expected("a list of " + Words.count(dimension, "number"), x);
    }
    return Values.numbers(x);
  }

  @Override
  public final boolean equals(Object other) {
    return other instanceof Multivariate that
        && family == that.family
        && parameters.equals(that.parameters);
  }

  @Override
  public final int hashCode() {
    return parameters.hashCode();
  }

  @Override
  public final String toString() {
    return parameters.stream()
        .map(Values::show)
        .collect(Collectors.joining(", ", family.symbol() + "(", ")"));
  }
}
