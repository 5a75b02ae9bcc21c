package org.lockstep.language.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the parts of a program's result that are the same in every execution. */
final class FixedResults {
  /** Recursive data has no end to its paths. */
  private static final int DEEPEST = 4;

  private FixedResults() {}

  /** Paths such as {@code inner.both}. What is inside a fixed part is fixed too, and not listed. */
  static Set<String> of(FlowSet result) {
    Set<String> fixed = new HashSet<>();
    collect("", List.of(result), 0, fixed);
    return fixed;
  }

  private static void collect(String path, List<FlowSet> cells, int depth, Set<String> fixed) {
    if (!holdsChance(cells)) {
      fixed.add(path);
    } else if (depth < DEEPEST && cells.stream().allMatch(cell -> cell.stochastic == null)) {
      Map<String, List<FlowSet>> fields = new HashMap<>();
      cells.stream()
          .flatMap(FixedResults::parts)
          .filter(part -> AbstractValue.Structure.isField(part.getKey()))
          .forEach(
              part ->
                  fields
                      .computeIfAbsent(part.getKey(), name -> new ArrayList<>())
                      .add(part.getValue()));
      fields.forEach(
          (name, parts) ->
              collect(path.isEmpty() ? name : path + "." + name, parts, depth + 1, fixed));
    }
  }

  static boolean holdsChance(List<FlowSet> cells) {
    List<FlowSet> reached = new ArrayList<>(cells);
    Set<FlowSet> seen = new HashSet<>(cells);
    for (int i = 0; i < reached.size(); i++) {
      if (reached.get(i).stochastic != null) {
        return true;
      }
      parts(reached.get(i)).map(Map.Entry::getValue).filter(seen::add).forEach(reached::add);
    }
    return false;
  }

  private static Stream<Map.Entry<String, FlowSet>> parts(FlowSet cell) {
    return cell.atoms.stream()
        .filter(AbstractValue.Structure.class::isInstance)
        .flatMap(atom -> ((AbstractValue.Structure) atom).parts.entrySet().stream());
  }
}
