package org.lockstep.phylo.tables;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.pruning.SolverArguments;
import org.lockstep.support.Words;

/**
 * The function {@code standardCurve(table, age)}. It gives the {@code ages} and {@code values} of a
 * curve, scaled to the mean 0 and the sd 1 from that age to the present. So its units do not
 * matter.
 */
public final class StandardCurve implements Extension {
  /**
   * A denser curve is averaged over so many equal stretches. Each point costs the solver a step.
   */
  private static final int MOST_POINTS = 200;

  /** A curve may stop short of the present by this share of the root's age, without a word. */
  private static final double NEAR = 0.02;

  @Override
  public String name() {
    return "standardCurve";
  }

  @Override
  public int arity() {
    return 2;
  }

  @Override
  public Value apply(List<Value> arguments, Meter meter) {
    double age = SolverArguments.notNegative("the age", arguments.get(1));
    NavigableMap<Double, Double> all = points(arguments.get(0));
    meter.spend(all.size());
    NavigableMap<Double, Double> points = new TreeMap<>(all.subMap(0.0, false, age, false));
    if (points.size() > MOST_POINTS) {
      points =
          points.entrySet().stream()
              .collect(
                  Collectors.groupingBy(
                      point ->
                          (Math.floor(point.getKey() / age * MOST_POINTS) + 0.5)
                              * age
                              / MOST_POINTS,
                      TreeMap::new,
                      Collectors.averagingDouble(Map.Entry::getValue)));
    }
    points.put(0.0, at(all, 0));
    points.put(age, at(all, age));
    double[] ages = points.keySet().stream().mapToDouble(x -> x).toArray();
    double[] values = points.values().stream().mapToDouble(x -> x).toArray();
    double mean =
        IntStream.range(1, ages.length)
            .mapToDouble(i -> (ages[i] - ages[i - 1]) / age * (values[i - 1] + values[i]) / 2)
            .sum();
    Arrays.setAll(values, i -> values[i] - mean);
    double sd =
        Math.sqrt(
            IntStream.range(1, ages.length)
                .mapToDouble(
                    i ->
                        (ages[i] - ages[i - 1])
                            / age
                            * (values[i - 1] * values[i - 1]
                                + values[i - 1] * values[i]
                                + values[i] * values[i])
                            / 3)
                .sum());
    if (!(sd > 1e-12 * Math.abs(mean))) {
      throw new ValueException(
          "the curve does not change between the root's age and the present. Its ages must be in the tree's unit",
          arguments.get(0),
          false);
    }
    return RecordValue.copyOf(
        Map.of(
            "ages",
            ListValue.ofNumbers(ages),
            "values",
            ListValue.ofNumbers(Arrays.stream(values).map(x -> x / sd).toArray())));
  }

  /** On straight lines between the points, and level beyond them. */
  private static double at(NavigableMap<Double, Double> points, double age) {
    Map.Entry<Double, Double> younger =
        Objects.requireNonNullElse(points.floorEntry(age), points.firstEntry());
    Map.Entry<Double, Double> older =
        Objects.requireNonNullElse(points.ceilingEntry(age), points.lastEntry());
    double span = older.getKey() - younger.getKey();
    return younger.getValue()
        + (span == 0
            ? 0
            : (older.getValue() - younger.getValue()) * (age - younger.getKey()) / span);
  }

  /** A row that lacks either number is left out, and the values at one age are averaged. */
  private static NavigableMap<Double, Double> points(Value table) {
    List<RecordValue> rows = TableCells.rows(table, "ages and values");
    List<String> columns =
        TableCells.columns(rows).stream()
            .filter(column -> rows.stream().anyMatch(row -> row.get(column) instanceof Value.Num))
            .toList();
    String ages =
        TableCells.named(columns, "(ages?|times?|ma|mya|myr)(\\W.*|_.*)?")
            .orElse(columns.isEmpty() ? "" : columns.get(0));
    List<String> others = columns.stream().filter(column -> !column.equals(ages)).toList();
    String values =
        TableCells.named(others, "value").orElse(others.size() == 1 ? others.get(0) : null);
    if (values == null) {
      throw new ValueException(
          "a curve needs two columns of numbers, or else columns named age and value, but this has "
              + Words.quoted(rows.get(0).names()),
          table,
          false);
    }
    NavigableMap<Double, Double> points =
        rows.stream()
            .filter(
                row -> row.get(ages) instanceof Value.Num && row.get(values) instanceof Value.Num)
            .collect(
                Collectors.groupingBy(
                    row -> Values.number(RecordValue.field(row, ages)) + 0.0,
                    TreeMap::new,
                    Collectors.averagingDouble(
                        row ->
                            SolverArguments.finite(
                                "a value of the curve", RecordValue.field(row, values)))));
    if (points.size() < 2 || points.firstKey() < 0) {
      throw new ValueException(
          "a curve needs two ages or more in its column '"
              + ages
              + "', counted back from 0 at the present",
          table,
          false);
    }
    return points;
  }

  /** A warning if the table does not span the tree. Throws a {@link ValueException}. */
  public static List<String> warnings(Value table, double rootAge) {
    NavigableMap<Double, Double> points = points(table);
    String span =
        String.format(
            Locale.ROOT,
            "the curve runs from the age %.4g to %.4g",
            points.lastKey(),
            points.firstKey());
    if (points.lastKey() < rootAge || points.firstKey() > NEAR * rootAge) {
      return List.of(
          span
              + String.format(
                  Locale.ROOT,
                  ", and does not reach from the root's age of %.4g to the present. Beyond its ends it is taken to stay level",
                  rootAge));
    }
    return points.headMap(rootAge).size() < 2
        ? List.of(
            span
                + ", and is one straight line within the tree's age. Its ages must be in the tree's unit")
        : List.of();
  }
}
