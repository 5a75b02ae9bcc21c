package org.lockstep.study.rates;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import org.lockstep.phylo.rates.RateKind;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.NewickWriter;

/** Writes a tree as NEXUS, with each branch's rates in a comment of the form that FigTree reads. */
final class AnnotatedTree {
  private AnnotatedTree() {}

  static String nexus(BranchList tree, RateTables tables) {
    return NewickWriter.nexus(
        tree,
        taxa(tree.names()),
        "rates",
        i ->
            i == BranchList.ROOT
                ? ""
                : comment(tree.branches().get(i), tables.branches.get(i), tables.tips));
  }

  /** NEXUS needs every taxon to have a name of its own. */
  private static List<String> taxa(List<String> names) {
    Set<String> taken = new HashSet<>(names);
    Set<String> seen = new HashSet<>(Set.of(""));
    List<String> taxa = new ArrayList<>();
    for (String name : names) {
      String taxon = name;
      if (!seen.add(name)) {
        do {
          taxon = (taxon.isEmpty() ? "tip" : taxon) + "_" + (taxa.size() + 1);
        } while (!taken.add(taxon));
      }
      taxa.add(taxon);
    }
    return taxa;
  }

  private static String comment(
      BranchList.Branch branch, Map<String, Object> row, List<Map<String, Object>> tips) {
    StringJoiner fields = new StringJoiner(",", "[&", "]");
    addRates(fields, "", row);
    for (String column : row.keySet()) {
      if (column.startsWith("shift_") || column.startsWith(RateTables.STATE)) {
        fields.add(column + "=" + number(row, column));
      }
    }
    if (branch.isTip()) {
      addRates(fields, "tip_", tips.get(branch.firstTip()));
    }
    return fields.toString();
  }

  private static void addRates(StringJoiner fields, String prefix, Map<String, Object> row) {
    for (RateKind rate : RateKind.values()) {
      String name = rate.column();
      fields.add(prefix + name + "=" + number(row, name));
      fields.add(
          "%s%s_interval={%s,%s}"
              .formatted(prefix, name, number(row, name + "_low"), number(row, name + "_high")));
    }
  }

  /** Always with a decimal point, or a viewer would take a column of whole numbers for labels. */
  private static String number(Map<String, Object> row, String column) {
    return Objects.requireNonNull(row.get(column)).toString();
  }
}
