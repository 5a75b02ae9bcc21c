package org.lockstep.study.input;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Strings;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.phylo.tables.StandardCurve;
import org.lockstep.phylo.tables.TipStates;
import org.lockstep.phylo.tables.TraitTable;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/** What to tell a user about the data that a model was given. */
final class InputAdvice {
  private static final int MOST_ROWS = 5;

  private InputAdvice() {}

  /**
   * Of the tables that the bundled code reads. One that it cannot read is left for the run to
   * refuse.
   */
  static List<String> ofTables(Program program, Map<String, Value> values) {
    Value tree = values.get(ProcessPrior.TREE);
    Value traits = values.get("traits");
    Value curve = values.get("environment");
    List<String> warnings = new ArrayList<>();
    try {
      if (tree != null && traits != null && program.calls(TipStates.class)) {
        warnings.addAll(
            new TraitTable(
                    tree, traits, Strings.line(values.getOrDefault("trait", new Value.Str(""))))
                .warnings());
      }
      if (tree != null && curve != null && program.calls(StandardCurve.class)) {
        warnings.addAll(
            StandardCurve.warnings(curve, Values.number(RecordValue.field(tree, "age"))));
      }
      return warnings;
    } catch (ValueException unreadable) {
      return warnings;
    }
  }

  /** Names an input that may have caused an error, and what in it may have. */
  static String blame(GivenInput input, Problem problem) {
    boolean looksLikeData =
        input.file() == null
            && input.value() instanceof Value.Str text
            && text.value().matches("(?s).*\\.\\p{Alpha}\\w*|\\(.*");
    return input.origin()
        + (looksLikeData
            ? ", which is only text: a file is given with --data " + input.name() + "=FILE"
            : problem.detail().contains("a missing value")
                    && input.value() instanceof ListValue table
                ? missingCells(table, problem.position())
                : "");
  }

  /** Those of a column that the failed line names, if it names any that has some. */
  private static String missingCells(ListValue table, @Nullable Position at) {
    Map<String, List<String>> rows = new LinkedHashMap<>();
    for (int i = 0; i < table.size(); i++) {
      if (table.get(i) instanceof RecordValue row) {
        for (String column : row.names()) {
          if (row.get(column) == Value.Unit.UNIT) {
            rows.computeIfAbsent(column, key -> new ArrayList<>()).add(String.valueOf(i + 1));
          }
        }
      }
    }
    String line =
        at == null ? "" : at.source().text().lines().skip(at.line() - 1L).findFirst().orElse("");
    List<String> named =
        rows.keySet().stream()
            .filter(
                column ->
                    Pattern.compile("[.\"]" + Pattern.quote(column) + "\\b").matcher(line).find())
            .toList();
    return rows.entrySet().stream()
        .filter(column -> named.isEmpty() || named.contains(column.getKey()))
        .limit(Words.MOST_NAMED)
        .map(
            column ->
                ", where '%s' is missing in %s %s%s below the header"
                    .formatted(
                        column.getKey(),
                        column.getValue().size() == 1 ? "row" : "rows",
                        String.join(", ", column.getValue().stream().limit(MOST_ROWS).toList()),
                        column.getValue().size() > MOST_ROWS ? " and others" : ""))
        .collect(Collectors.joining());
  }
}
