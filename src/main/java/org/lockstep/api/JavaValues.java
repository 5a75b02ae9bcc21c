package org.lockstep.api;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Quantities;
import org.lockstep.language.data.PlainValues;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.support.Problem;

/** Converts between Java's values and the language's. Both ways recurse, so need a deep stack. */
final class JavaValues {
  private JavaValues() {}

  static Value toValue(@Nullable Object given) {
    if (given instanceof Number number) {
      return new Value.Num(number.doubleValue());
    } else if (given instanceof Boolean truth) {
      return Value.Bool.of(truth);
    } else if (given instanceof String text) {
      return new Value.Str(text);
    } else if (given instanceof double[] numbers) {
      return toValue(Arrays.stream(numbers).boxed().toList());
    } else if (given instanceof List<?> items) {
      return ListValue.copyOf(items.stream().map(JavaValues::toValue).toList());
    } else if (given instanceof Map<?, ?> map) {
      Map<String, Value> fields = new LinkedHashMap<>();
      map.forEach((name, value) -> fields.put(String.valueOf(name), toValue(value)));
      return RecordValue.copyOf(fields);
    }
    throw Problem.input(
        "an input cannot hold "
            + (given == null ? "null" : "a " + given.getClass().getName())
            + "; give a number, Boolean, string, list or map");
  }

  /** A result's named parts. */
  static Map<String, Object> fields(Value result) {
    Map<String, Object> fields = new LinkedHashMap<>();
    Quantities.forEachField(result, (name, value) -> fields.put(name, PlainValues.of(value)));
    return Collections.unmodifiableMap(fields);
  }
}
