package org.lockstep.language.syntax;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Variable;

/** The names visible at one point of a program. */
final class Scope {
  private final Deque<Map<String, Variable>> levels = new ArrayDeque<>(List.of(new HashMap<>()));

  void bind(Variable variable) {
    levels.getFirst().put(variable.name(), variable);
  }

  @Nullable Variable find(String name) {
    for (Map<String, Variable> level : levels) {
      Variable variable = level.get(name);
      if (variable != null) {
        return variable;
      }
    }
    return null;
  }

  <T> T nested(Supplier<T> inside) {
    levels.push(new HashMap<>());
    T result = inside.get();
    levels.pop();
    return result;
  }

  Collection<Variable> innermost() {
    return levels.getFirst().values();
  }

  boolean isTopLevel() {
    return levels.size() == 1;
  }

  Set<String> names() {
    Set<String> names = new HashSet<>();
    levels.forEach(level -> names.addAll(level.keySet()));
    return names;
  }
}
