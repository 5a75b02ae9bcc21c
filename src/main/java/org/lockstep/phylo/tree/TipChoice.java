package org.lockstep.phylo.tree;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.lockstep.support.Problem;

/** Cuts a tree, as its file gives it, down to the tips that the options ask for. */
final class TipChoice {
  private TipChoice() {}

  /**
   * Gives each sampled ancestor that is written as a named node with one child a tip of its own.
   */
  static void raiseAncestors(Clade top) {
    for (Clade node : top.withDescendants()) {
      if (node.children.size() == 1 && !node.name.isEmpty()) {
        Clade fossil = new Clade(node.position);
        fossil.name = node.name;
        fossil.length = 0;
        node.name = "";
        node.children.add(fossil);
      }
    }
  }

  /** Returns the top of what is left. Nodes with one child stay, so that no length changes. */
  static Clade apply(Clade top, TreeOptions options) {
    if (options.clade().isEmpty() && options.dropTips().isEmpty()) {
      return top;
    }
    List<Clade> nodes = top.withDescendants();
    List<Clade> tips = nodes.stream().filter(Clade::isTip).toList();
    Set<Clade> members = named(tips, options.clade(), "--clade");
    Set<Clade> gone = named(tips, options.dropTips(), "--drop-tips");
    Map<Clade, Integer> held = new HashMap<>();
    Clade ancestor = null;
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Clade node = nodes.get(i);
      int count =
          members.contains(node)
              ? 1
              : node.children.stream().mapToInt(child -> held.getOrDefault(child, 0)).sum();
      held.put(node, count);
      ancestor = ancestor == null && count > 0 && count == members.size() ? node : ancestor;
      if (node.children.removeIf(gone::contains) && node.children.isEmpty()) {
        gone.add(node);
      }
    }
    Clade kept = ancestor == null ? top : ancestor;
    if (kept.withDescendants().stream().filter(Clade::isTip).count() < 2) {
      throw Problem.input(
          "--clade and --drop-tips must leave at least two tips. A clade is named by two or more of its tips");
    }
    return kept;
  }

  private static Set<Clade> named(List<Clade> tips, List<String> wanted, String flag) {
    TipNames names = new TipNames(tips.stream().map(tip -> tip.name).toList());
    Set<String> found = new HashSet<>();
    for (String name : wanted) {
      if (names.find(name) < 0) {
        throw Problem.input(flag + ": " + names.lacks(name));
      }
      found.add(tips.get(names.find(name)).name);
    }
    return tips.stream()
        .filter(tip -> found.contains(tip.name))
        .collect(Collectors.toCollection(HashSet::new));
  }
}
