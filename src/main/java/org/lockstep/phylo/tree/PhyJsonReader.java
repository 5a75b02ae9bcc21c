package org.lockstep.phylo.tree;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.language.data.Document;
import org.lockstep.language.value.Value;
import org.lockstep.support.DeepStack;

/** Reads the trees of a PhyJSON file. */
final class PhyJsonReader {
  private PhyJsonReader() {}

  static boolean recognises(Document file) {
    return file.isMapping()
        && file.find("taxa").isPresent()
        && file.find("trees").stream()
            .flatMap(trees -> trees.items().stream())
            .anyMatch(tree -> tree.isMapping() && tree.find("root").isPresent());
  }

  static List<UnreadTree> trees(Document file) {
    Map<Value, String> names = new HashMap<>();
    file.get("taxa")
        .items()
        .forEach(
            taxon ->
                taxon
                    .find("name")
                    .ifPresent(name -> names.put(taxon.get("id").value(), name.text())));
    return file.get("trees").items().stream()
        .map(
            tree ->
                new UnreadTree(
                    tree.find("name").map(Document::text).orElse(""),
                    () -> new WrittenTree(DeepStack.call(() -> clade(tree.get("root"), names)))))
        .toList();
  }

  private static Clade clade(Document node, Map<Value, String> names) {
    Clade clade = new Clade(node.position());
    node.find("taxon")
        .map(Document::value)
        .ifPresent(id -> clade.name = names.getOrDefault(id, id.toString()));
    node.find("branch_length")
        .filter(length -> length.scalar() != Value.Unit.UNIT)
        .ifPresent(length -> clade.addLength(Value.Num.format(length.number()), length.position()));
    for (Document child : node.find("children").map(Document::items).orElse(List.of())) {
      clade.children.add(clade(child, names));
    }
    return clade;
  }
}
