package org.lockstep.phylo.tree;

import java.util.List;
import org.lockstep.phylo.nexus.Nexus;
import org.lockstep.phylo.nexus.Scanner;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;

/** Finds the trees in a NEXUS file's TREES blocks, and skips every other command. */
final class NexusReader {
  private NexusReader() {}

  static void find(Nexus file, List<UnreadTree> trees) {
    Position start = file.in().here();
    TranslateTable names = new TranslateTable(List.of());
    while (file.next()) {
      if (file.command().equals("begin")) {
        names = new TranslateTable(file.taxa());
      } else if (file.inTrees() && file.command().equals("translate")) {
        names.read(file.in());
      } else if (file.atTree()) {
        trees.add(tree(file.in(), names));
      }
    }
    if (trees.isEmpty()) {
      throw Problem.input(start, "this NEXUS file has no tree in a TREES block, and no matrix");
    }
  }

  private static UnreadTree tree(Scanner in, TranslateTable names) {
    Scanner start = in.copy();
    in.accept('*');
    List<String> words = in.words();
    if (!in.accept('=')) {
      throw in.expected("'=' and a tree");
    }
    Scanner newick = in.copy();
    return new UnreadTree(
        String.join(" ", words), () -> NewickReader.read(newick.copy(), start, names::name));
  }
}
