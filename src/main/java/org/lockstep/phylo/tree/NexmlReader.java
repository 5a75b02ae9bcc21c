package org.lockstep.phylo.tree;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lockstep.support.Problem;
import org.lockstep.support.Xml;

/** Reads the trees of a NeXML file, which are lists of nodes and edges. */
final class NexmlReader {
  private NexmlReader() {}

  static List<UnreadTree> trees(Xml file) {
    Map<String, String> taxa = new HashMap<>();
    file.children("otus")
        .flatMap(otus -> otus.children("otu"))
        .forEach(otu -> otu.attribute("label").ifPresent(label -> taxa.put(id(otu), label)));
    return file.children("trees")
        .flatMap(trees -> trees.children("tree"))
        .map(
            tree ->
                new UnreadTree(
                    tree.attribute("label").orElse(id(tree)),
                    () -> new WrittenTree(root(tree, taxa))))
        .toList();
  }

  private static String id(Xml element) {
    return element.attribute("id").orElse("");
  }

  private static Clade root(Xml tree, Map<String, String> taxa) {
    Map<String, Clade> nodes = new LinkedHashMap<>();
    for (Xml node : tree.children("node").toList()) {
      Clade clade = new Clade(node.position());
      clade.name =
          node.attribute("otu")
              .map(taxa::get)
              .or(() -> node.attribute("label"))
              .or(() -> node.attribute("otu"))
              .orElse("");
      if (nodes.put(id(node), clade) != null) {
        throw Problem.input(node.position(), "two nodes have the id '" + id(node) + "'");
      }
    }
    Set<Clade> roots = new LinkedHashSet<>(nodes.values());
    for (Xml edge : tree.children("edge").toList()) {
      Clade child = end(edge, "target", nodes);
      if (!roots.remove(child)) {
        throw Problem.input(edge.position(), "this edge gives a node a second parent");
      }
      edge.attribute("length")
          .ifPresent(length -> child.addLength(length.strip(), edge.position()));
      // An edge without a source is the stalk.
      if (edge.attribute("source").isEmpty()) {
        roots.add(child);
      } else {
        end(edge, "source", nodes).children.add(child);
      }
    }
    if (roots.size() != 1 || roots.iterator().next().withDescendants().size() != nodes.size()) {
      throw Problem.input(tree.position(), "the edges do not join these nodes into one tree");
    }
    return roots.iterator().next();
  }

  private static Clade end(Xml edge, String side, Map<String, Clade> nodes) {
    return edge.attribute(side)
        .map(nodes::get)
        .orElseThrow(
            () ->
                Problem.input(edge.position(), "this edge's " + side + " is no node of the tree"));
  }
}
