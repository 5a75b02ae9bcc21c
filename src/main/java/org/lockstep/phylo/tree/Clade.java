package org.lockstep.phylo.tree;

import java.util.ArrayList;
import java.util.List;
import org.lockstep.language.data.Scalars;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;

/** A node of a tree as a file gives it, before it is checked. */
final class Clade {
  final Position position;
  final List<Clade> children = new ArrayList<>();
  String name = "";

  /** Of the branch above it; NaN if the file gives none. */
  double length = Double.NaN;

  /** The numbers that add up to its length, as they are printed. */
  final List<String> printed = new ArrayList<>(1);

  /** Its distance from the root, once a {@link DatedTree} has measured it. */
  double depth;

  Clade(Position position) {
    this.position = position;
  }

  /** Gives its branch a length, or one more stretch of it. */
  void addLength(String number, Position at) {
    if (!Scalars.isNumber(number)) {
      throw Problem.input(at, "expected a branch length but found '" + number + "'");
    }
    length = (printed.isEmpty() ? 0 : length) + Double.parseDouble(number);
    printed.add(number);
  }

  /** Parents come before their children. */
  List<Clade> withDescendants() {
    List<Clade> nodes = new ArrayList<>(List.of(this));
    for (int i = 0; i < nodes.size(); i++) {
      nodes.addAll(nodes.get(i).children);
    }
    return nodes;
  }

  boolean isTip() {
    return children.isEmpty();
  }

  /** For messages. A split with no name is called after a tip below it. */
  String describe() {
    Clade tip = this;
    while (!tip.isTip()) {
      tip = tip.children.get(0);
    }
    return isTip()
        ? "tip '" + name + "'"
        : "the node " + (name.isEmpty() ? "" : "'" + name + "' ") + "above tip '" + tip.name + "'";
  }
}
