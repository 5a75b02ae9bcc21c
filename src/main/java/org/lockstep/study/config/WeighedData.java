package org.lockstep.study.config;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Strings;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.phylo.tables.TraitTable;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.phylo.tree.TipNames;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.support.Problem;

/**
 * What a model's evidence is about, beside the tree. The evidence for a tree and its tips' traits
 * is far below that for the tree alone, whatever the model, so the two must never be ranked
 * together.
 *
 * @param groups for each tip, the first that looks the same to the process, or -1 if nothing is
 *     seen of it; empty if the process is not told
 */
record WeighedData(String model, boolean hasTraits, List<Integer> groups) {
  static WeighedData of(String name, LoadedModel model) {
    Map<String, Value> values = model.values();
    List<String> tips =
        Optional.ofNullable(values.get(ProcessPrior.TREE))
            .flatMap(NewickWriter::tips)
            .orElse(List.of());
    RecordValue process = tips.isEmpty() ? null : process(model);
    if (process != null && process.get("tips") instanceof ListValue rows) {
      List<Integer> groups = groups(rows, tips);
      if (groups.stream().anyMatch(group -> group >= 0)) {
        return new WeighedData(name, true, groups);
      }
    }
    // A model may also weigh a table of species by code of its own.
    boolean isForSampling = process != null && process.get("clades") != null;
    return new WeighedData(
        name,
        !tips.isEmpty()
            && !isForSampling
            && values.entrySet().stream()
                .anyMatch(
                    input ->
                        TraitTable.isAboutTips(input.getValue(), tips)
                            && reads(model.program(), input.getKey())),
        List.of());
  }

  private static @Nullable RecordValue process(LoadedModel model) {
    try {
      return new ProcessPrior(model.program(), model.values()).example().arguments().get(1)
              instanceof RecordValue process
          ? process
          : null;
    } catch (Problem none) {
      return null;
    }
  }

  private static List<Integer> groups(ListValue rows, List<String> tips) {
    TipNames names = new TipNames(tips);
    Map<Integer, List<Value>> seen = new HashMap<>();
    for (Value row : rows.items()) {
      seen.put(
          names.find(Strings.line(RecordValue.field(row, "name"))),
          Values.list(RecordValue.field(row, "chances")).items());
    }
    Map<List<Value>, Integer> first = new HashMap<>();
    return IntStream.range(0, tips.size())
        .mapToObj(
            tip -> {
              List<Value> chances = seen.getOrDefault(tip, List.of());
              return chances.stream().allMatch(new Value.Num(1)::equals)
                  ? Integer.valueOf(-1)
                  : first.computeIfAbsent(chances, key -> tip);
            })
        .toList();
  }

  private static boolean reads(Program program, String input) {
    Set<Variable> variables = new HashSet<>();
    for (Term.Statement statement : program.body().statements()) {
      if (statement instanceof Term.Bind bind
          && bind.value() instanceof Term.Input own
          && own.name().equals(input)) {
        variables.add(bind.variable());
      }
    }
    return program.body().descendants().stream()
        .anyMatch(
            term -> term instanceof Term.Reference name && variables.contains(name.variable()));
  }

  /** Refuses to rank it with a model that weighs other data. */
  void requireSame(WeighedData other) {
    if (hasTraits != other.hasTraits) {
      throw Problem.input(
          "%s weighs the tips' traits as well as the tree, and %s weighs the tree alone, so their evidences cannot be compared. The models neutral, cid2 and cid4 weigh a trait that has no effect"
              .formatted(hasTraits ? model : other.model, hasTraits ? other.model : model));
    } else if (!groups.isEmpty() && !other.groups.isEmpty() && !groups.equals(other.groups)) {
      throw Problem.input(
          "%s and %s see different states at the tips, so their evidences are about different data and cannot be compared"
              .formatted(model, other.model));
    }
  }
}
