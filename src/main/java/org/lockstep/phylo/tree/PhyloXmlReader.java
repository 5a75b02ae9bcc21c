package org.lockstep.phylo.tree;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.lockstep.support.Problem;
import org.lockstep.support.Xml;

/** Reads the trees of a phyloXML file, which are nested clades. */
final class PhyloXmlReader {
  private record Pending(Xml element, Clade clade) {}

  private PhyloXmlReader() {}

  static List<UnreadTree> trees(Xml file) {
    return file.children("phylogeny")
        .map(tree -> new UnreadTree(tree.childText("name").orElse(""), () -> tree(tree)))
        .toList();
  }

  private static WrittenTree tree(Xml phylogeny) {
    Xml top =
        phylogeny
            .children("clade")
            .findFirst()
            .orElseThrow(() -> Problem.input(phylogeny.position(), "this phylogeny has no clade"));
    Clade root = clade(top);
    Deque<Pending> rest = new ArrayDeque<>(List.of(new Pending(top, root)));
    while (!rest.isEmpty()) {
      Pending parent = rest.pop();
      for (Xml element : parent.element.children("clade").toList()) {
        Clade child = clade(element);
        parent.clade.children.add(child);
        rest.push(new Pending(element, child));
      }
    }
    return new WrittenTree(root, phylogeny.attribute("rooted").orElse("").equals("false"), 1);
  }

  private static Clade clade(Xml element) {
    Clade clade = new Clade(element.position());
    clade.name =
        element
            .childText("name")
            .or(() -> taxonomy(element, "scientific_name"))
            .or(() -> taxonomy(element, "code"))
            .orElse("");
    element
        .childText("branch_length")
        .or(() -> element.attribute("branch_length"))
        .ifPresent(length -> clade.addLength(length.strip(), element.position()));
    return clade;
  }

  private static Optional<String> taxonomy(Xml clade, String field) {
    return clade.children("taxonomy").findFirst().flatMap(taxon -> taxon.childText(field));
  }
}
