package org.lockstep.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lockstep.support.Problem;

/** Reads the values of a flag of the form {@code NAME=VALUE}. */
final class NamedValues {
  private NamedValues() {}

  /** Refuses a name that is among those {@code given}, and adds the new ones there. */
  static Map<String, String> of(List<String> pairs, String form, Set<String> given) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String pair : pairs) {
      int split = pair.indexOf('=');
      if (split <= 0 || split == pair.length() - 1) {
        throw Problem.input("expected " + form + " but found '" + pair + "'");
      } else if (!given.add(pair.substring(0, split))) {
        throw Problem.input("input '" + pair.substring(0, split) + "' is given twice");
      }
      values.put(pair.substring(0, split), pair.substring(split + 1));
    }
    return values;
  }
}
