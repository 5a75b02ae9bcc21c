package org.lockstep.phylo.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Strings;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.tree.BranchList;

/**
 * The function {@code tipStates(tree, table, column)}. It gives {@code {names, tips}}: the trait's
 * states, and for each tip its {@code name}, its {@code chances} and whether it {@code isKnown}.
 */
public final class TipStates implements Extension {
  private static final RecordValue.Shape RESULT = new RecordValue.Shape(List.of("names", "tips"));
  private static final RecordValue.Shape TIP =
      new RecordValue.Shape(List.of("name", "chances", "isKnown"));

  @Override
  public String name() {
    return "tipStates";
  }

  @Override
  public int arity() {
    return 3;
  }

  @Override
  public Value apply(List<Value> arguments, Meter meter) {
    TraitTable table =
        new TraitTable(arguments.get(0), arguments.get(1), Strings.line(arguments.get(2)));
    List<String> names = BranchList.of(arguments.get(0)).names();
    meter.spend(names.size());
    List<Value> tips = new ArrayList<>();
    for (Set<String> own : table.seen) {
      tips.add(
          new RecordValue(
              TIP,
              new Value.Str(names.get(tips.size())),
              ListValue.ofNumbers(
                  table.states.stream()
                      .mapToDouble(state -> own.isEmpty() || own.contains(state) ? 1 : 0)
                      .toArray()),
              Value.Bool.of(!own.isEmpty())));
    }
    return new RecordValue(
        RESULT,
        ListValue.copyOf(table.states.stream().map(Value.Str::new).toList()),
        ListValue.copyOf(tips));
  }
}
