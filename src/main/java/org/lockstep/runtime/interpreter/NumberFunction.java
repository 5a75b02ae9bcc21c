package org.lockstep.runtime.interpreter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Curves;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;

/**
 * A program's function from a number to a number, for a solver to call. It belongs to one thread.
 */
public final class NumberFunction {
  /** How many values {@link #mentions} looks at, and the longest list that it looks into. */
  private static final int MOST_VISITED = 2000;

  private static final int LONGEST_LIST = 200;

  private final String name;
  private final Closure closure;
  private final Extension.Meter meter;
  private final Machine machine = new Machine(Limits.DEFAULT, () -> false);

  /** {@code name} is for messages. */
  public NumberFunction(String name, Value function, Extension.Meter meter) {
    this.name = name;
    this.closure = Closure.callable(function, 1);
    this.meter = meter;
  }

  public double at(double x) {
    Value result = machine.call(closure, new Value.Num(x));
    meter.spend(3 + machine.steps());
    if (result == null) {
      throw new ValueException(
          "the function for " + name + " must not draw or weigh; draw its parameters outside it");
    } else if (!(result instanceof Value.Num)) {
      throw Values.expected("a number from the function for " + name, result);
    }
    return Values.number(result);
  }

  /**
   * Tells of the numbers in its text and in the variables that it uses, among which are the places
   * where it may jump.
   *
   * @param knots hears the ages of each {@code steps} or {@code curve}
   */
  public void mentions(DoubleConsumer numbers, DoubleConsumer knots) {
    List<Value> reached = new ArrayList<>(List.of(closure));
    Set<Value> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int i = 0; i < Math.min(reached.size(), MOST_VISITED); i++) {
      Value value = reached.get(i);
      if (value instanceof Value.Num number) {
        numbers.accept(number.value());
      } else if (seen.add(value)) {
        Curves.knots(value)
            .ifPresentOrElse(
                ages -> Arrays.stream(ages).forEach(knots), () -> addParts(value, reached));
      }
    }
  }

  private static void addParts(Value value, List<Value> into) {
    if (value instanceof Closure function) {
      into.addAll(Arrays.asList(function.captured));
      into.addAll(function.procedure.literals());
    } else if (value instanceof ListValue list && list.size() <= LONGEST_LIST) {
      into.addAll(list.items());
    } else if (value instanceof RecordValue fields && fields.get("isLeaf") == null) {
      IntStream.range(0, fields.names().size()).mapToObj(fields::get).forEach(into::add);
    }
  }
}
