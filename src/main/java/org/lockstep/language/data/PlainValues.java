package org.lockstep.language.data;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;

/** The language's values as Java's. It recurses, so deep data needs a deep stack. */
public final class PlainValues {
  private PlainValues() {}

  /** A double, Boolean, string, list or map. A function or distribution becomes its description. */
  public static Object of(Value value) {
    return of(value, record -> Optional.empty());
  }

  /** {@code notation} gives the text that stands for a record, if any does. */
  public static Object of(Value value, Function<Value, Optional<String>> notation) {
    if (value instanceof Value.Num number) {
      return number.value();
    } else if (value instanceof Value.Bool) {
      return Values.bool(value);
    } else if (value instanceof ListValue list) {
      return list.items().stream().map(item -> of(item, notation)).toList();
    } else if (value instanceof RecordValue record) {
      return notation
          .apply(record)
          .<Object>map(text -> text)
          .orElseGet(() -> fields(record, notation));
    }
    return value instanceof Value.Str text ? text.value() : Values.show(value);
  }

  private static Map<String, Object> fields(
      RecordValue record, Function<Value, Optional<String>> notation) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < record.names().size(); i++) {
      fields.put(record.names().get(i), of(record.get(i), notation));
    }
    return Collections.unmodifiableMap(fields);
  }
}
