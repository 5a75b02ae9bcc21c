package org.lockstep.phylo.tree;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/**
 * Checks that a tree is rooted, binary and, unless it has fossils, ultrametric, and makes the
 * records that models walk.
 */
final class DatedTree {
  // These five are shares of the root's age.

  /** A branch may be this far below zero, as the difference of two equal ages can be. */
  private static final double NEGATIVE_NOISE = 1e-6;

  /** Any tip may miss the present by this much, without a word. */
  private static final double TIP_NOISE = 1e-4;

  /** A tip may miss it by this much, if the printed digits explain that. */
  private static final double MOST_ROUNDING = 0.005;

  /** The same where a tip that misses it by more is a fossil, and so draws no error. */
  private static final double MOST_ROUNDING_AMONG_FOSSILS = 0.02;

  /** A miss above this is not rounding, so nobody is invited to allow it. */
  private static final double FAR_FROM_ROUNDING = 0.15;

  private static final String ROOT_IT = "root and date it first";

  private final WrittenTree written;
  private final TreeOptions options;
  private final Consumer<String> warnings;
  private final Clade root;

  /** Parents come before their children. */
  private final List<Clade> nodes;

  private final Clade deepest;
  private final Set<Clade> fossils = new HashSet<>();

  private DatedTree(WrittenTree written, TreeOptions options, Consumer<String> warnings) {
    this.written = written;
    this.options = options;
    this.warnings = warnings;
    if (options.fossils()) {
      TipChoice.raiseAncestors(written.top());
    }
    Clade whole = written.top();
    Clade latest = measure(whole.withDescendants());
    List<Clade> living =
        whole.withDescendants().stream()
            .filter(
                node ->
                    node.isTip() && node.depth >= (1 - MOST_ROUNDING_AMONG_FOSSILS) * latest.depth)
            .toList();
    Clade top = TipChoice.apply(whole, options);
    if (options.fossils()
        && !living.isEmpty()
        && Collections.disjoint(new HashSet<>(living), top.withDescendants())) {
      throw Problem.input(
          "--clade and --drop-tips must leave a living tip, which marks the present");
    }
    while (top.children.size() == 1) {
      top = top.children.get(0);
    }
    if (top.isTip()) {
      throw Problem.input(written.top().position, "a tree needs at least two tips");
    }
    root = top;
    nodes = root.withDescendants();
    deepest = measure(nodes);
  }

  /** Sets the depths of a root's descendants, and returns the deepest. */
  private static Clade measure(List<Clade> nodes) {
    nodes.get(0).depth = 0;
    for (Clade node : nodes) {
      node.children.forEach(child -> child.depth = node.depth + Math.max(0, child.length));
    }
    return nodes.stream().reduce((a, b) -> b.depth >= a.depth ? b : a).orElseThrow();
  }

  static Value of(WrittenTree written, TreeOptions options, Consumer<String> warnings) {
    DatedTree tree = new DatedTree(written, options, warnings);
    tree.checkRoot();
    tree.checkBranches();
    tree.checkTipAges();
    tree.checkPolytomies();
    tree.checkNames();
    tree.checkTipBranches();
    return tree.records();
  }

  private void warn(String text) {
    warnings.accept(root.position.source() + ": " + text);
  }

  private void checkRoot() {
    if (written.unrooted() && root.children.size() > 2 && !options.resolvePolytomies()) {
      throw Problem.input(root.position, "the file marks this tree as unrooted; " + ROOT_IT);
    } else if (written.unrooted()) {
      warn("the tree is marked as unrooted, but its outermost node is taken for its root");
    }
  }

  private void checkBranches() {
    for (Clade node : nodes.subList(1, nodes.size())) {
      if (!Double.isFinite(node.length)) {
        throw Problem.input(
            node.position,
            node.describe() + " has no finite branch length; the models need a dated tree");
      } else if (node.length < -NEGATIVE_NOISE * deepest.depth) {
        throw Problem.input(
            node.position,
            node.describe()
                + " has a negative branch length; summarise the trees with common-ancestor heights"
                + " instead");
      }
    }
    double age = deepest.depth / written.clockRate();
    if (!(age > 0 && Double.isFinite(age))) {
      throw Problem.input(
          root.position,
          "the root's age is "
              + Value.Num.format(age)
              + "; the models need branch lengths in units of time");
    } else if (written.clockRate() != 1 && options.rootAge() == null) {
      warn(
          "the branch lengths are substitutions, so they are divided by the tree's clockrate of %s, which gives a root age of %s"
              .formatted(TimeUnits.brief(written.clockRate()), TimeUnits.brief(age)));
    }
  }

  /** How long before the deepest tip a node lies, as a share of the root's age. */
  private double share(Clade node) {
    return (deepest.depth - node.depth) / deepest.depth;
  }

  private double age(Clade node) {
    Double rootAge = options.rootAge();
    return rootAge != null
        ? share(node) * rootAge
        : (deepest.depth - node.depth) / written.clockRate();
  }

  private void checkTipAges() {
    List<Clade> early =
        nodes.stream()
            .filter(node -> node.isTip() && deepest.depth - node.depth > TIP_NOISE * deepest.depth)
            .sorted(Comparator.comparingDouble(tip -> tip.depth))
            .toList();
    List<Clade> off = early.isEmpty() ? early : unexplained(early);
    if (!off.isEmpty() && !options.fossils()) {
      throw notUltrametric(off);
    }
    fossils.addAll(off);
    if (options.fossils() && off.isEmpty()) {
      warn("--fossils does nothing, as every tip reaches the present");
    } else if (!off.isEmpty()
        && share(off.get(off.size() - 1)) < MOST_ROUNDING
        && options.tipTolerance() == null) {
      Clade youngest = off.get(off.size() - 1);
      warn(
          "'%s' is read as a fossil, though it misses the present by only %s. If it is a living species, give --tip-tolerance"
              .formatted(youngest.name, miss(youngest)));
    }
    Clade worst = early.stream().filter(tip -> !fossils.contains(tip)).findFirst().orElse(null);
    if (worst == null) {
      return;
    }
    warn(
        "tips that miss the present are taken for rounded and given the age 0; the worst, '%s', misses it by %s"
            .formatted(worst.name, miss(worst)));
  }

  private List<Clade> unexplained(List<Clade> tips) {
    Double given = options.tipTolerance();
    Rounding rounding = new Rounding(nodes, deepest);
    return tips.stream()
        .filter(
            tip -> {
              double explained =
                  Math.min(
                      options.fossils() ? MOST_ROUNDING_AMONG_FOSSILS : MOST_ROUNDING,
                      rounding.explains(tip) / deepest.depth);
              // A miss of exactly the limit must not hang on the last bit of a sum.
              return share(tip) > (given != null ? given : explained) + 1e-12;
            })
        .toList();
  }

  private String miss(Clade tip) {
    return TimeUnits.brief(age(tip))
        + " ("
        + TimeUnits.brief(100 * share(tip))
        + "% of the root's age)";
  }

  private Problem notUltrametric(List<Clade> off) {
    Clade worst = off.get(0);
    String advice =
        written.unrooted() || root.children.size() == 3
            ? "It seems to be unrooted; " + ROOT_IT
            : "Date the tree, or prune tips that are not living species with --drop-tips. If they are fossils, give --fossils";
    return Problem.input(
        worst.position,
        "the tree is not ultrametric: %s ends %s before %s, and %s of %s tips %s off. %s%s"
            .formatted(
                worst.describe(),
                miss(worst),
                deepest.describe(),
                off.size(),
                nodes.stream().filter(Clade::isTip).count(),
                off.size() == 1 ? "is" : "are",
                advice,
                share(worst) > FAR_FROM_ROUNDING
                    ? ""
                    : options.tipTolerance() != null
                        ? ". If it is only rounding, raise the tip tolerance"
                        : ". If it is only rounding, --tip-tolerance (tipTolerance in a config) takes the share to allow"));
  }

  private void checkPolytomies() {
    for (Clade node : nodes) {
      if (node.children.size() > 2 && !options.resolvePolytomies()) {
        throw Problem.input(
            node.position,
            node.describe()
                + " is a polytomy with "
                + node.children.size()
                + " children; --resolve-polytomies (resolvePolytomies in a config) splits it with branches of length zero");
      }
    }
  }

  private void checkNames() {
    Set<String> seen = new HashSet<>();
    List<String> repeated =
        nodes.stream()
            .filter(node -> node.isTip() && !node.name.isEmpty() && !seen.add(node.name))
            .map(tip -> tip.name)
            .distinct()
            .toList();
    if (!repeated.isEmpty()) {
      warn(
          "the tip name '%s' occurs twice or more%s; each tip counts as a species of its own"
              .formatted(
                  repeated.get(0),
                  repeated.size() > 1 ? " (" + repeated.size() + " names do)" : ""));
    }
  }

  private void checkTipBranches() {
    List<String> flat =
        nodes.stream()
            .filter(node -> node.children.size() > 1 && share(node) == 0)
            .flatMap(node -> node.children.stream())
            .filter(Clade::isTip)
            .map(tip -> tip.name)
            .toList();
    if (!flat.isEmpty()) {
      warn(
          "the branches of "
              + Words.quoted(flat)
              + " have length zero, which counts as a speciation at the present and raises the recent rates. If they are one species, keep one with --drop-tips");
    }
  }

  private Value records() {
    Map<Clade, Value> made = new HashMap<>();
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Clade node = nodes.get(i);
      made.put(node, record(node, node.children.stream().map(made::remove).toList()));
    }
    return Objects.requireNonNull(made.get(root));
  }

  private Value record(Clade node, List<Value> children) {

    if (children.isEmpty()) {
      return TreeRecords.tip(fossils.contains(node) ? age(node) : 0, node.name);
    }
    // A single child takes the node's place, and a polytomy becomes a ladder of one age.

    return children.stream()
        .reduce((left, right) -> TreeRecords.split(age(node), left, right, node.name))
        .orElseThrow();
  }

  static boolean made(Value value) {
    return value instanceof RecordValue record
        && (record.shape().equals(TreeRecords.SPLIT)
            || (record.get(BranchList.SAMPLING) != null && record.get("isLeaf") != null));
  }
}
