package org.lockstep.phylo.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.data.Scalars;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.Subtrees;
import org.lockstep.phylo.tree.TipNames;
import org.lockstep.support.Line;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Words;

/**
 * The share of each clade's species that a tree has.
 *
 * @param backbone the share outside all clades
 * @param clades by each species, in the order of the file
 */
public record CladeSampling(double backbone, Map<String, Group> clades) {
  /** A clade of the file. */
  public record Group(String name, double share) {}

  /** Whether a file is BAMM's, whose first line is one number. */
  public static boolean isBamms(Source file) {
    return Line.filled(file, 0).limit(1).anyMatch(line -> Scalars.isNumber(line.text().strip()));
  }

  public static CladeSampling ofBamms(Source file) {
    List<Line> lines = Line.filled(file, 0).toList();
    CladeSampling sampling =
        new CladeSampling(share(lines.get(0).text(), lines.get(0).at(0)), new LinkedHashMap<>());
    for (Line line : lines.subList(1, lines.size())) {
      String text = line.text().strip().replace("\"", "");
      String[] cells = text.split(text.contains("\t") ? " *\t\\s*" : " +", -1);
      if (cells.length != 3) {
        throw Problem.input(line.at(0), "expected a species, its clade and that clade's share");
      }
      sampling.add(cells[0], cells[1], cells[2], line.at(0));
    }
    return sampling;
  }

  /** A row with no species gives the backbone, which is otherwise 1. */
  public static CladeSampling ofTable(Value table, Source file) {
    List<RecordValue> rows =
        table instanceof ListValue list && list.size() > 0 && list.get(0) instanceof RecordValue
            ? TableCells.rows(table, "")
            : List.of();
    List<String> columns =
        Stream.of("species|taxon|name", "clade", "rho")
            .map(
                pattern ->
                    TableCells.named(rows.isEmpty() ? List.of() : TableCells.columns(rows), pattern)
                        .orElseThrow(
                            () ->
                                Problem.input(
                                    file.at(0),
                                    "sampling by clade needs BAMM's file, or a table with the columns species, clade and rho")))
            .toList();
    CladeSampling sampling =
        new CladeSampling(
            rows.stream()
                .filter(row -> TableCells.text(row, columns.get(0)).isEmpty())
                .findFirst()
                .map(row -> share(TableCells.text(row, columns.get(2)), file.at(0)))
                .orElse(1.0),
            new LinkedHashMap<>());
    for (RecordValue row : rows) {
      List<String> cells = columns.stream().map(column -> TableCells.text(row, column)).toList();
      if (!cells.get(0).isEmpty()) {
        sampling.add(
            cells.get(0),
            cells.get(1).isEmpty() ? cells.get(0) : cells.get(1),
            cells.get(2),
            file.at(0));
      }
    }
    return sampling;
  }

  private static double share(String text, Position at) {
    double share = text.matches("[\\d.eE+-]+ *(%|/ *\\d+)?") ? Scalars.share(text) : Double.NaN;
    if (!(share > 0 && share <= 1)) {
      throw Problem.input(
          at,
          "a share of sampled species must be above 0 and at most 1, but one is '" + text + "'");
    }
    return share;
  }

  private void add(String species, String clade, String share, Position at) {
    Group group = new Group(clade, share(share, at));
    if (!clades.computeIfAbsent(species, key -> group).equals(group)) {
      throw Problem.input(
          at, "the species '" + species + "' is listed twice, with different clades or shares");
    }
  }

  /**
   * The tree with a {@link BranchList#SAMPLING} on its root, and on each largest part that lies in
   * one clade.
   */
  public Value annotate(Value tree, Consumer<String> warnings) {
    BranchList list = BranchList.of(tree);
    @Nullable Group[] ofTip = groupsOfTips(list, warnings);
    @Nullable Group[] pure = new Group[list.branches().size()];
    for (int i = pure.length - 1; i >= 0; i--) {
      pure[i] =
          list.branches().get(i).isTip()
              ? ofTip[list.branches().get(i).firstTip()]
              : Objects.equals(pure[list.left(i)], pure[list.right(i)]) ? pure[list.left(i)] : null;
    }
    Map<Integer, Value> marks = new HashMap<>(Map.of(BranchList.ROOT, new Value.Num(backbone)));
    Map<String, Integer> parts = new LinkedHashMap<>();
    for (int i = 0; i < pure.length; i++) {
      Group group = pure[i];
      int parent = list.branches().get(i).parent();
      if (group != null && (parent == BranchList.ROOT || pure[parent] == null)) {
        marks.put(i, new Value.Num(group.share));
        parts.merge(group.name, 1, Integer::sum);
      }
    }
    parts.values().removeIf(count -> count == 1);
    if (!parts.isEmpty()) {
      warnings.accept(
          "the species of %s do not form a clade of the tree. Each part of such a group gets its share, and the branches between the parts get the share outside all clades"
              .formatted(Words.quoted(parts.keySet())));
    }
    return Subtrees.withField(tree, BranchList.SAMPLING, marks);
  }

  private @Nullable Group[] groupsOfTips(BranchList list, Consumer<String> warnings) {
    TipNames names = new TipNames(list.names());
    @Nullable Group[] ofTip = new Group[list.names().size()];
    Map<String, Group> byName = new HashMap<>();
    List<String> strangers = new ArrayList<>();
    clades.forEach(
        (species, group) -> {
          if (!byName.computeIfAbsent(group.name, name -> group).equals(group)) {
            throw Problem.input(
                "the clade '"
                    + group.name
                    + "' has different shares on different lines; all its species must have the same");
          } else if (names.find(species) < 0) {
            strangers.add(species);
          } else {
            ofTip[names.find(species)] = group;
          }
        });
    if (strangers.size() == clades.size() && !clades.isEmpty()) {
      throw Problem.input(
          "the file of sampling by clade names no tip of the tree; "
              + names.lacks(strangers.get(0)));
    } else if (!strangers.isEmpty()) {
      warnings.accept(
          "the tree lacks " + Words.quoted(strangers) + " of the file of sampling by clade");
    }
    List<String> unlisted =
        list.branches().stream()
            .filter(tip -> tip.isTip() && !tip.isFossil() && ofTip[tip.firstTip()] == null)
            .map(tip -> list.names().get(tip.firstTip()))
            .toList();
    if (!unlisted.isEmpty()) {
      warnings.accept(
          "the file of sampling by clade lacks %s. Such tips get the share outside all clades, which is %s"
              .formatted(Words.quoted(unlisted), Value.Num.format(backbone)));
    }
    return ofTip;
  }

  /** Where one clade holds all of a tree, its share is the backbone's too. */
  public OptionalDouble onlyShare(Value tree) {
    Set<@Nullable Group> groups =
        new HashSet<>(Arrays.asList(groupsOfTips(BranchList.of(tree), warning -> {})));
    Group only = groups.size() == 1 ? groups.iterator().next() : null;
    return only == null ? OptionalDouble.empty() : OptionalDouble.of(only.share);
  }
}
