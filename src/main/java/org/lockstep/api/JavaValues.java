package org.lockstep.api;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.Posterior;
import org.lockstep.source.Problem;
import org.lockstep.value.ListValue;
import org.lockstep.value.RecordValue;
import org.lockstep.value.Value;
import org.lockstep.value.Values;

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
    Posterior.forEachField(result, (name, value) -> fields.put(name, toJava(value)));
    return Collections.unmodifiableMap(fields);
  }

  private static Object toJava(Value value) {
    if (value instanceof Value.Num number) {
      return number.value();
    } else if (value instanceof Value.Bool) {
      return Values.bool(value);
    } else if (value instanceof ListValue list) {
      return list.items().stream().map(JavaValues::toJava).toList();
    } else if (value instanceof RecordValue) {
      return fields(value);
    }
    return value instanceof Value.Str text ? text.value() : Values.show(value);
  }
}
