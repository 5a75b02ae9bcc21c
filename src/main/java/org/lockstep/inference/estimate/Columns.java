package org.lockstep.inference.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import org.lockstep.language.value.Value;

/** The quantities of a fixed number of draws, a column each. NaN marks a draw that lacks one. */
public final class Columns {
  private static final int MOST_NESTED = 1000;
  private static final int MOST_CELLS = 20_000_000;

  private final int rows;
  private final Quantities quantities;
  private final Map<String, double[]> numbers = new LinkedHashMap<>();

  /** A string stands in its column as its number in the order of first appearance. */
  private final Map<String, double[]> strings = new LinkedHashMap<>();

  private final Map<String, Integer> codes = new LinkedHashMap<>();

  public Columns(int rows, UnaryOperator<Value> digest) {
    this.rows = rows;
    this.quantities = new Quantities(digest, Math.min(MOST_NESTED, MOST_CELLS / Math.max(1, rows)));
  }

  /** Fills one row with a result's quantities, each under the name that {@code rename} gives it. */
  public void add(int row, Value result, UnaryOperator<String> rename) {
    quantities.split(
        result,
        (name, leaf) -> {
          if (leaf instanceof Value.Str text) {
            column(strings, rename.apply(name))[row] =
                codes.computeIfAbsent(text.value(), key -> codes.size());
          } else {
            column(numbers, rename.apply(name))[row] = Quantities.number(leaf);
          }
        });
  }

  private double[] column(Map<String, double[]> columns, String name) {
    double[] column = columns.get(name);
    if (column == null) {
      column = new double[rows];
      Arrays.fill(column, Double.NaN);
      columns.put(name, column);
    }
    return column;
  }

  /** The columns of numbers, by name. Removing one leaves it out of the posterior. */
  public Map<String, double[]> numbers() {
    return numbers;
  }

  /**
   * The posterior of equally weighted draws that are related so, where no draw changes the {@code
   * fixed}.
   */
  public Posterior posterior(Ancestry ancestry, Predicate<String> fixed) {
    return posterior(
        (name, column) -> fixed.test(name) ? Double.POSITIVE_INFINITY : ancestry.worth(column));
  }

  /** The posterior of a chain's draws, whose worth {@link Mixing} judges across chains. */
  public Posterior posterior() {
    return posterior((name, column) -> Double.NaN);
  }

  private Posterior posterior(ToDoubleBiFunction<String, double[]> worth) {
    List<String> texts = List.copyOf(codes.keySet());
    Posterior posterior =
        new Posterior(
            new LinkedHashMap<>(), new LinkedHashMap<>(), new ArrayList<>(quantities.omitted()));
    numbers.forEach(
        (name, column) -> {
          Sample draws = new Sample(present(column));
          if (draws.size() == 0) {
            posterior.omitted().add(name);
          }
          posterior
              .numbers()
              .put(
                  name,
                  Marginal.of(
                      draws,
                      draws.size() == 0 ? 1 : (double) draws.size() / rows,
                      worth.applyAsDouble(name, column)));
        });
    strings.forEach(
        (name, column) -> {
          double[] draws = present(column);
          Map<String, Double> shares = new HashMap<>();
          Arrays.stream(draws)
              .forEach(code -> shares.merge(texts.get((int) code), 1.0, Double::sum));
          shares.replaceAll((text, count) -> count / draws.length);
          posterior
              .strings()
              .put(
                  name,
                  Categories.of(
                      shares, (double) draws.length / rows, worth.applyAsDouble(name, column)));
        });
    return posterior;
  }

  private static double[] present(double[] column) {
    return Arrays.stream(column).filter(x -> !Double.isNaN(x)).toArray();
  }
}
