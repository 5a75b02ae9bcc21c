package org.lockstep.phylo.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.lockstep.language.data.Scalars;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.TipNames;
import org.lockstep.support.Spelling;
import org.lockstep.support.Words;

/** One discrete trait of a tree's tips, from a table as people write it. */
public final class TraitTable {
  private static final int MOST_STATES = 12;

  /**
   * Davis, Midford and Maddison (2013) found BiSSE unreliable where a state has less than this
   * share of the tips.
   */
  private static final double RARE = 0.1;

  private static final int FEW_CHANGES = 2;

  private final BranchList tree;

  /** In the order of their numbers or letters. */
  final List<String> states;

  /** The states that each tip may be in. None if that is not known. */
  final List<Set<String>> seen;

  private final List<String> unlisted = new ArrayList<>();
  private final List<String> strangers = new ArrayList<>();

  /** {@code column} is empty if the table has just one trait. Throws a {@link ValueException}. */
  public TraitTable(Value treeValue, Value table, String column) {
    tree = BranchList.of(treeValue);
    TipNames tips = new TipNames(tree.names());
    List<RecordValue> rows = new ArrayList<>(TableCells.rows(table, "species and their traits"));
    String species =
        speciesColumn(rows, tips)
            .orElseThrow(
                () ->
                    new ValueException(
                        "no column of the table of traits names a tip of the tree, such as '"
                            + tree.names().get(0)
                            + "'",
                        table,
                        false));
    String trait = traitColumn(rows, species, column);
    if (tips.find(species) >= 0) {
      // The table has no header, so its first row was taken for one.
      rows.add(
          RecordValue.copyOf(Map.of(species, new Value.Str(species), trait, new Value.Str(trait))));
    }
    Map<Integer, Set<String>> byTip = new HashMap<>();
    for (RecordValue row : rows) {
      String name = TableCells.text(row, species);
      Set<String> own = states(TableCells.text(row, trait));
      if (tips.find(name) < 0) {
        strangers.add(name);
      } else if (!byTip.computeIfAbsent(tips.find(name), tip -> own).equals(own)) {
        throw new ValueException(
            "the table of traits has '"
                + name
                + "' twice, in different states. Write both in one cell, as A&B",
            table,
            false);
      }
    }
    tree.names().stream()
        .filter(name -> !byTip.containsKey(tips.find(name)))
        .forEach(unlisted::add);
    seen =
        tree.names().stream().map(name -> byTip.getOrDefault(tips.find(name), Set.of())).toList();
    states =
        seen.stream()
            .flatMap(Set::stream)
            .distinct()
            .sorted(
                Comparator.<String>comparingDouble(
                        state ->
                            Scalars.isNumber(state) ? Double.parseDouble(state) : Double.MAX_VALUE)
                    .thenComparing(state -> state))
            .toList();
    if (states.size() < 2 || states.size() > MOST_STATES) {
      throw new ValueException(
          "a trait needs from 2 to %s states among the tree's tips, but '%s' has %s%s"
              .formatted(
                  MOST_STATES,
                  trait,
                  states.size(),
                  states.size() > MOST_STATES ? ". Group a measured trait into classes" : ""),
          table,
          false);
    }
  }

  private static Optional<String> speciesColumn(List<RecordValue> rows, TipNames tips) {
    ToLongFunction<String> matches =
        column ->
            rows.stream()
                .mapToInt(row -> tips.find(TableCells.text(row, column)))
                .filter(tip -> tip >= 0)
                .distinct()
                .count();
    return TableCells.columns(rows).stream()
        .max(Comparator.comparingLong(matches))
        .filter(column -> matches.applyAsLong(column) > 0);
  }

  /** Whether a value is a table with a row for most of a tree's tips. */
  public static boolean isAboutTips(Value table, List<String> names) {
    try {
      TipNames tips = new TipNames(names);
      List<RecordValue> rows = TableCells.rows(table, "");
      return speciesColumn(rows, tips)
          .filter(
              column ->
                  rows.stream()
                              .map(row -> TableCells.text(row, column))
                              .filter(name -> !Scalars.isNumber(name) && tips.find(name) >= 0)
                              .count()
                          * 2
                      > names.size())
          .isPresent();
    } catch (ValueException noTable) {
      return false;
    }
  }

  private static String traitColumn(List<RecordValue> rows, String species, String wanted) {
    List<String> others =
        TableCells.columns(rows).stream().filter(column -> !column.equals(species)).toList();
    if (others.contains(wanted) || (wanted.isEmpty() && others.size() == 1)) {
      return wanted.isEmpty() ? others.get(0) : wanted;
    }
    throw new ValueException(
        others.isEmpty()
            ? "the table of traits has only a column of species"
            : wanted.isEmpty()
                ? "the table has several traits ("
                    + Words.quoted(others)
                    + "); choose one with --trait"
                : "the table has no trait '"
                    + wanted
                    + "', only "
                    + Words.quoted(others)
                    + Spelling.hint(wanted, others));
  }

  private static Set<String> states(String cell) {
    return cell.matches("(?i)|\\?|-|n/?a|nan")
        ? Set.of()
        : Arrays.stream(cell.replaceAll("^[{(]|[})]$", "").split("[&/|]", -1))
            .map(String::strip)
            .filter(state -> !state.isEmpty())
            .map(
                state ->
                    Scalars.isNumber(state) && !state.matches("0\\d+")
                        ? Value.Num.format(Double.parseDouble(state))
                        : state)
            .collect(Collectors.toSet());
  }

  /** What the table and the tree lack, and the traps of such a trait. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!unlisted.isEmpty()) {
      warnings.add(
          "the table of traits lacks %s of the tree, whose state counts as unknown: %s"
              .formatted(Words.count(unlisted.size(), "tip"), Words.quoted(unlisted)));
    }
    if (!strangers.isEmpty()) {
      warnings.add(
          "the tree lacks %s of the table of traits, which %s left out: %s"
              .formatted(
                  Words.count(strangers.size(), "species", "species"),
                  strangers.size() == 1 ? "is" : "are",
                  Words.quoted(strangers)));
    }
    if (states.stream().map(state -> state.toLowerCase(Locale.ROOT)).distinct().count()
        < states.size()) {
      warnings.add(
          "some states of the trait differ only in capital letters, and count as different: "
              + Words.quoted(states));
    }
    long known = seen.stream().filter(own -> !own.isEmpty()).count();
    for (String state : states) {
      long tips = seen.stream().filter(own -> own.contains(state)).count();
      if (tips < Math.max(RARE * known, Math.min(10, known / 4.0))) {
        warnings.add(
            "only %s of %s tips have the state '%s', which is too few to tell its rates well (Davis et al. 2013)"
                .formatted(tips, known, state));
      }
    }
    int changes = fewestChanges();
    if (changes - states.size() + 2 <= FEW_CHANGES) {
      warnings.add(
          "%s of state on the tree would explain the trait. A state that arose once or twice cannot be told from anything else that sets those clades apart (Maddison and FitzJohn 2015)"
              .formatted(Words.count(changes, "change")));
    }
    return warnings;
  }

  /** By Fitch's parsimony. */
  private int fewestChanges() {
    int[] sets = new int[tree.branches().size() + 1];
    int changes = 0;
    for (int branch = sets.length - 2; branch >= BranchList.ROOT; branch--) {
      if (branch != BranchList.ROOT && tree.branches().get(branch).isTip()) {
        Set<String> own = seen.get(tree.branches().get(branch).firstTip());
        sets[branch + 1] =
            own.isEmpty() ? -1 : own.stream().mapToInt(state -> 1 << states.indexOf(state)).sum();
      } else {
        int left = sets[tree.left(branch) + 1];
        int right = sets[tree.right(branch) + 1];
        sets[branch + 1] = (left & right) != 0 ? left & right : left | right;
        changes += (left & right) != 0 ? 0 : 1;
      }
    }
    return changes;
  }
}
