package org.lockstep.phylo.process;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Strings;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.pruning.SolverArguments;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.TipNames;
import org.lockstep.support.Words;

/**
 * A tree with what a process says of it apart from its rates: what is seen of each tip, and the
 * sampling of each clade. Most models keep these the same from call to call, so each thread
 * remembers the last.
 */
final class SeenTree {
  private static final ThreadLocal<@Nullable SeenTree> LAST = new ThreadLocal<>();

  final BranchList tree;
  final boolean hasFossils;

  /**
   * The branches that end in a split or a sampled ancestor, the youngest first and after their
   * daughters.
   */
  final int[] order;

  /** The ages of the same. */
  final double[] ages;

  /**
   * Distinct chances of what is seen, and for each tip the index of its own. Both are empty if
   * nothing is.
   */
  final List<double[]> patterns = new ArrayList<>();

  private final int[] patternOf;

  /** The sampling of each clade that has its own, and for each branch its index there, or -1. */
  final List<double[]> samplings = new ArrayList<>();

  final int[] cladeOf;

  private final Value value;
  private final @Nullable Value tips;
  private final @Nullable Value clades;
  private final int states;

  @SuppressWarnings("ReferenceEquality") // Comparing by content would take as long as reading.
  private SeenTree(Value value, RecordValue process, int states, @Nullable SeenTree last) {
    this.value = value;
    this.states = states;
    tips = process.get("tips");
    clades = process.get("clades");
    if (last != null && last.value == value) {
      tree = last.tree;
      order = last.order;
      ages = last.ages;
    } else {
      tree = checked(value);
      List<BranchList.Branch> all = tree.branches();
      order =
          IntStream.iterate(all.size() - 1, i -> i >= 0, i -> i - 1)
              .filter(i -> !all.get(i).isTip())
              .boxed()
              .sorted(Comparator.comparingDouble(i -> all.get(i).younger()))
              .mapToInt(i -> i)
              .toArray();
      ages = Arrays.stream(order).mapToDouble(i -> all.get(i).younger()).toArray();
    }
    hasFossils = tree.branches().stream().anyMatch(BranchList.Branch::isFossil);
    patternOf = tips == null ? new int[0] : readTips(ProcessReader.items(process, "tips"));
    cladeOf = readClades(ProcessReader.items(process, "clades"));
  }

  @SuppressWarnings("ReferenceEquality")
  static SeenTree of(Value tree, Value process, int states, Meter meter) {
    RecordValue fields = (RecordValue) process;
    SeenTree last = LAST.get();
    if (last == null
        || last.value != tree
        || last.states != states
        || last.tips != fields.get("tips")
        || !Objects.equals(last.clades, fields.get("clades"))) {
      last = new SeenTree(tree, fields, states, last);
      LAST.set(last);
    }
    meter.spend(last.cladeOf.length / 2);
    return last;
  }

  static double rootAge(Value tree) {
    double age = Values.number(RecordValue.field(tree, "age"));
    if (Values.bool(RecordValue.field(tree, "isLeaf")) || !(age > 0 && Double.isFinite(age))) {
      throw new ValueException("the tree needs two tips or more, and a root with a positive age");
    }
    return age;
  }

  private static BranchList checked(Value value) {
    BranchList tree = BranchList.of(value);
    for (BranchList.Branch branch : tree.branches()) {
      if (!(branch.younger() >= 0 && branch.younger() <= branch.older())) {
        throw new ValueException(
            "no part of the tree may be older than its parent, or have a negative age");
      } else if (branch.isSampledAncestor() && branch.parent() == BranchList.ROOT) {
        throw new ValueException(
            "the tree must begin with a split, but its root is the sampled ancestor '"
                + tree.names().get(branch.firstTip())
                + "'; leave that out with --drop-tips");
      }
    }
    return tree;
  }

  private int[] readTips(List<Value> rows) {
    TipNames names = new TipNames(tree.names());
    int[] found = new int[tree.names().size()];
    Arrays.fill(found, -1);
    Map<List<Value>, Integer> known = new HashMap<>();
    for (Value row : rows) {
      Value name = RecordValue.field(row, "name");
      int tip = names.find(Strings.line(name));
      Value chances = RecordValue.field(row, "chances");
      if (!(chances instanceof ListValue list && list.size() == states)) {
        throw Values.expected(
            "a list of " + Words.count(states, "chance") + " for the tip " + name, chances);
      }
      int pattern =
          known.computeIfAbsent(
              list.items(),
              items -> {
                patterns.add(
                    items.stream()
                        .mapToDouble(
                            item ->
                                SolverArguments.notNegative("a chance of the tip " + name, item))
                        .toArray());
                return patterns.size() - 1;
              });
      if (tip >= 0 && found[tip] >= 0 && found[tip] != pattern) {
        throw new ValueException("tips has " + name + " twice, with different chances");
      } else if (tip >= 0) {
        found[tip] = pattern;
      }
    }
    Arrays.setAll(found, tip -> found[names.find(tree.names().get(tip))]);
    List<String> missing =
        IntStream.range(0, found.length)
            .filter(tip -> found[tip] < 0)
            .mapToObj(tree.names()::get)
            .toList();
    if (!missing.isEmpty()) {
      throw new ValueException(
          "tips must have every tip of the tree, but lacks "
              + Words.quoted(missing)
              + ". Give a tip of which nothing is known the chance 1 in each state");
    }
    return found;
  }

  /** A clade within another keeps its own sampling. */
  private int[] readClades(List<Value> items) {
    Map<Integer, double[]> own = new HashMap<>();

    for (Value item : items) {
      SolverArguments.record(item, "an item of clades", List.of("tips", "sampling"));
      double[] sampling =
          ProcessReader.chances("a clade's sampling", RecordValue.field(item, "sampling"), states);
      if (own.put(stem(RecordValue.field(item, "tips")), sampling) != null) {
        throw new ValueException(
            "clades names the common ancestor of " + RecordValue.field(item, "tips") + " twice");
      }
    }
    int[] found = new int[tree.branches().size()];
    for (int i = 0; i < found.length; i++) {
      BranchList.Branch branch = tree.branches().get(i);
      boolean isTop = branch.parent() == BranchList.ROOT;
      double above = isTop ? Double.NaN : tree.branches().get(branch.parent()).sampling();
      double[] sampling = own.get(i);
      if (sampling == null && Double.compare(branch.sampling(), above) != 0) {
        sampling =
            ProcessReader.chances("a clade's sampling", new Value.Num(branch.sampling()), states);
      }
      found[i] = sampling != null ? indexOf(sampling) : isTop ? -1 : found[branch.parent()];
    }
    return found;
  }

  private int indexOf(double[] sampling) {
    for (int i = 0; i < samplings.size(); i++) {
      if (Arrays.equals(samplings.get(i), sampling)) {
        return i;
      }
    }
    samplings.add(sampling);
    return samplings.size() - 1;
  }

  private int stem(Value members) {
    int stem = tree.above(Values.list(members).items().stream().map(Strings::line).toList());
    if (stem == BranchList.ROOT) {
      throw new ValueException(
          "the tips "
              + members
              + " in clades must name a clade within the tree; the field sampling is for the whole");
    }
    return stem;
  }

  /** An index in {@link #patterns}, or 0 if nothing is seen. */
  int pattern(int tip) {
    return patternOf.length == 0 ? 0 : patternOf[tip];
  }

  /** Multiplies by the chance of what is seen of a tip. */
  void see(int tip, double[] density) {
    for (int s = 0; s < states && patternOf.length > 0; s++) {
      density[s] *= patterns.get(patternOf[tip])[s];
    }
  }

  boolean isPlain() {
    return patterns.isEmpty() && samplings.isEmpty() && !hasFossils;
  }
}
