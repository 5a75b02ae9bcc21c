package org.lockstep.phylo.tree;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.inference.estimate.Quantities;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;

/**
 * Writes a tree that a model returns. That is a record with an {@code age}, a {@code left} and a
 * {@code right}, whose tips have an {@code age} and a {@code name}.
 */
public final class NewickWriter {
  /** The topologies of larger trees are too many to count. */
  private static final int LARGEST_SUMMARISED = 200;

  private NewickWriter() {}

  /** With branch lengths and the final semicolon; empty if the value is not a tree. */
  public static Optional<String> of(Value tree) {
    return tips(tree).map(tips -> write(tree, NewickWriter::label));
  }

  /** {@code tips} gives the text for each tip's name. The value must be a tree. */
  public static String write(Value tree, UnaryOperator<String> tips) {
    StringBuilder text = new StringBuilder();
    Deque<Object> rest = new ArrayDeque<>(List.of(tree, ";"));
    while (!rest.isEmpty()) {
      Object next = rest.pop();
      if (!(next instanceof RecordValue node)) {
        text.append(next);
      } else if (isSplit(node)) {
        text.append('(');
        for (String side : List.of("right", "left")) {
          Value child = RecordValue.field(node, side);
          rest.push(
              ":" + Value.Num.format(age(node) - age(child)) + (side.equals("left") ? "," : ")"));
          rest.push(child);
        }
      } else {
        text.append(tips.apply(name(node)));
      }
    }
    return text.toString();
  }

  /** The names of its tips from left to right; empty if the value is not a tree. */
  public static Optional<List<String>> tips(Value tree) {
    if (!(tree instanceof RecordValue root && isSplit(root))) {
      return Optional.empty();
    }
    List<String> names = new ArrayList<>();
    Deque<Value> rest = new ArrayDeque<>(List.of(tree));
    while (!rest.isEmpty()) {
      if (!(rest.pop() instanceof RecordValue node && node.get("age") instanceof Value.Num)) {
        return Optional.empty();
      } else if (isSplit(node)) {
        rest.push(RecordValue.field(node, "right"));
        rest.push(RecordValue.field(node, "left"));
      } else if (node.get("name") instanceof Value.Str name) {
        names.add(name.value());
      } else {
        return Optional.empty();
      }
    }
    return Optional.of(names);
  }

  /**
   * A tree's root, with a {@code topology} in place of its two sides. Any other value is left as it
   * is.
   */
  public static Value digest(Value value) {
    if (tips(value).filter(tips -> tips.size() <= LARGEST_SUMMARISED).isEmpty()) {
      return value;
    }
    Map<String, Value> fields = new LinkedHashMap<>();
    Quantities.forEachField(value, fields::put);
    fields.keySet().removeAll(List.of("left", "right", "isLeaf"));
    fields.remove("name", new Value.Str(""));
    fields.putIfAbsent("topology", new Value.Str(topology((RecordValue) value) + ";"));
    return RecordValue.copyOf(fields);
  }

  /** The same for every order of the two sides. */
  private static String topology(RecordValue node) {
    return isSplit(node)
        ? Stream.of("left", "right")
            .map(side -> topology((RecordValue) RecordValue.field(node, side)))
            .sorted()
            .collect(Collectors.joining(",", "(", ")"))
        : label(name(node));
  }

  /** A NEXUS file up to its first tree. Trees name their tips by number, from 1 in this order. */
  public static String nexusHeader(List<String> taxa) {
    return "#NEXUS\nbegin taxa;\n  dimensions ntax="
        + taxa.size()
        + ";\n  taxlabels\n"
        + taxa.stream().map(name -> "    " + label(name) + "\n").collect(Collectors.joining())
        + "  ;\nend;\nbegin trees;\n  translate\n"
        + IntStream.range(0, taxa.size())
            .mapToObj(i -> "    " + (i + 1) + " " + label(taxa.get(i)))
            .collect(Collectors.joining(",\n"))
        + "\n  ;\n";
  }

  /**
   * A NEXUS file of one tree, in the form that FigTree reads.
   *
   * @param taxa a name for each tip, all different
   * @param comments gives what follows the node below each branch, and the {@link BranchList#ROOT}
   */
  public static String nexus(
      BranchList tree, List<String> taxa, String name, IntFunction<String> comments) {
    StringBuilder text =
        new StringBuilder(nexusHeader(taxa)).append("  tree ").append(name).append(" = [&R] (");
    List<BranchList.Branch> branches = tree.branches();
    for (int i = 0; i < branches.size(); i++) {
      BranchList.Branch branch = branches.get(i);
      text.append(branch.parent() == i - 1 ? "" : ",");
      text.append(branch.isTip() ? String.valueOf(branch.firstTip() + 1) : "(");
      // A tip ends its own branch, and each above it of which it is the last.
      for (int ended = i;
          ended != BranchList.ROOT && branches.get(ended).lastTip() == branch.firstTip();
          ended = branches.get(ended).parent()) {
        // Without the last bits, which come of subtracting ages.
        double length =
            new BigDecimal(branches.get(ended).length()).round(new MathContext(12)).doubleValue();
        text.append(ended == i ? "" : ")")
            .append(comments.apply(ended))
            .append(':')
            .append(Value.Num.format(length));
      }
    }
    return text.append(')').append(comments.apply(BranchList.ROOT)).append(";\nend;\n").toString();
  }

  /** A name in quotes, unless it is safe without. */
  public static String label(String name) {
    boolean plain =
        !name.isEmpty()
            && name.chars().allMatch(c -> Character.isLetterOrDigit(c) || c == '_' || c == '.');
    return plain ? name : "'" + name.replace("'", "''").replaceAll("\\p{Cc}", " ") + "'";
  }

  private static boolean isSplit(RecordValue node) {
    return node.get("left") instanceof RecordValue && node.get("right") instanceof RecordValue;
  }

  private static double age(Value node) {
    return Values.number(RecordValue.field(node, "age"));
  }

  private static String name(RecordValue tip) {
    return ((Value.Str) RecordValue.field(tip, "name")).value();
  }
}
