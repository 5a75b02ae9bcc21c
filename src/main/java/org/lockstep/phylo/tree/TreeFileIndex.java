package org.lockstep.phylo.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Spelling;

/** The complete trees of a file. One pass finds them, and then any of them is cheap to read. */
final class TreeFileIndex {
  private static final String HOW_TO_PICK =
      "--pick-tree (pickTree in a config) takes a number or a name";

  private final Source file;
  private final List<UnreadTree> trees;

  /** Where a last tree breaks off, as it does while a chain runs or after it was killed. */
  private @Nullable Position brokenOff;

  /** Takes a list of one tree or more. */
  TreeFileIndex(Source file, List<UnreadTree> trees) {
    this.file = file;
    this.trees = trees;
  }

  /** For text formats. {@code search} adds the trees in order, and may fail at the file's end. */
  static TreeFileIndex found(Source file, Consumer<List<UnreadTree>> search) {
    List<UnreadTree> trees = new ArrayList<>();
    TreeFileIndex sample = new TreeFileIndex(file, trees);
    try {
      search.accept(trees);
    } catch (Problem problem) {
      Position at = Objects.requireNonNull(problem.position());
      if (trees.isEmpty() || !isInLastTree(at)) {
        throw problem;
      }
      sample.brokenOff = at;
    }
    if (trees.size() > 1) {
      try {
        Objects.requireNonNull(trees.get(trees.size() - 1).reader().get());
      } catch (Problem problem) {
        sample.brokenOff = problem.position();
        trees.remove(trees.size() - 1);
      }
    }
    return sample;
  }

  /** A quote or comment left open further up would swallow good trees, and is an error. */
  private static boolean isInLastTree(Position at) {
    String text = at.source().text();
    int nextLine = text.indexOf('\n', at.offset());
    return nextLine < 0 || text.indexOf('(', nextLine) < 0;
  }

  int size() {
    return trees.size();
  }

  WrittenTree pick(String wanted, Consumer<String> warnings) {
    UnreadTree tree = wanted.isEmpty() ? trees.get(0) : find(wanted);
    WrittenTree written = tree.reader().get();
    if (brokenOff != null) {
      warnings.accept(brokenOff + ": the last tree is incomplete, and is left out");
    }
    if (wanted.isEmpty() && trees.size() > 1) {
      warnings.accept(
          "%s holds %s trees, and the first is used%s; %s"
              .formatted(file, trees.size(), cautionOfFirst(tree), HOW_TO_PICK));
    } else if (tree.isStartingTree()) {
      warnings.accept(
          "%s: tree '%s' is the chain's starting tree, not a draw from the posterior"
              .formatted(file, tree.name()));
    }
    return written;
  }

  private static String cautionOfFirst(UnreadTree first) {
    if (first.isStartingTree()) {
      return ". It is the chain's starting tree, not a draw from the posterior";
    }
    return first.name().matches("(?i)(state_|gen\\.|rep\\.|iteration )\\d+")
        ? ""
        : ". In an MCMC sample, that is the chain's starting tree";
  }

  private UnreadTree find(String wanted) {
    int number = wanted.matches("\\d{1,9}") ? Integer.parseInt(wanted) : 0;
    if (number >= 1 && number <= trees.size()) {
      return trees.get(number - 1);
    }
    List<UnreadTree> named = trees.stream().filter(tree -> tree.name().equals(wanted)).toList();
    if (named.size() == 1) {
      return named.get(0);
    }
    List<String> names = trees.stream().map(UnreadTree::name).filter(n -> !n.isEmpty()).toList();
    throw Problem.input(
        "%s has %s tree '%s'; pick a number from 1 to %s%s%s"
            .formatted(
                file,
                named.isEmpty() ? "no" : "more than one",
                wanted,
                trees.size(),
                brokenOff == null ? "" : " (the last is incomplete at " + brokenOff.brief() + ")",
                named.isEmpty() ? Spelling.hint(wanted, names) : ""));
  }
}
