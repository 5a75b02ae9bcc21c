package org.lockstep.phylo.pruning;

import java.util.List;
import java.util.function.DoublePredicate;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.support.Spelling;

/** Reads the values that a program hands to a solver. */
public final class SolverArguments {
  /** Rates are held to this, so that a product of two cannot overflow. */
  public static final double FASTEST = 1e100;

  private SolverArguments() {}

  public static double finite(String name, Value value) {
    return checked(name, value, Double::isFinite, "finite");
  }

  public static double notNegative(String name, Value value) {
    return checked(name, value, x -> x >= 0 && Double.isFinite(x), "finite and not negative");
  }

  public static double rate(String name, Value value) {
    return Math.min(notNegative(name, value), FASTEST);
  }

  public static double probability(String name, Value value) {
    return checked(name, value, x -> x >= 0 && x <= 1, "from 0 to 1");
  }

  /** Refuses a field that is not among those known. */
  public static RecordValue record(Value value, String what, List<String> known) {
    if (!(value instanceof RecordValue fields)) {
      throw Values.expected("a record for " + what, value);
    }
    for (String name : fields.names()) {
      if (!known.contains(name)) {
        throw new ValueException(
            what
                + " has no field '"
                + name
                + "'"
                + Spelling.hint(name, known)
                + " (its fields are "
                + String.join(", ", known)
                + ")");
      }
    }
    return fields;
  }

  private static double checked(String name, Value value, DoublePredicate valid, String wanted) {
    if (!(value instanceof Value.Num)) {
      throw Values.expected("a number for " + name, value);
    }
    double number = Values.number(value);
    if (!valid.test(number)) {
      throw new ValueException(
          name + " must be " + wanted + ", but is " + value,
          value,
          !(number < Double.POSITIVE_INFINITY));
    }
    return number;
  }
}
