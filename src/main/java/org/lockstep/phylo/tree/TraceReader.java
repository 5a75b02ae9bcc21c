package org.lockstep.phylo.tree;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lockstep.phylo.nexus.Scanner;
import org.lockstep.support.Line;
import org.lockstep.support.Source;

/** Finds the trees of a RevBayes trace: a table with a row for each iteration and a tree in it. */
final class TraceReader {
  private static final Pattern HEADER =
      Pattern.compile("(?i)(iteration|iter|state|gen|sample)\t.*");
  private static final Pattern TREE = Pattern.compile("\t((?:\\[&[RUru]] *)?\\([^\t]*)");

  private TraceReader() {}

  /** A trace without trees is an ordinary table. */
  static boolean recognises(Source source) {
    return lines(source).limit(1).anyMatch(line -> HEADER.matcher(line.text()).matches())
        && lines(source).skip(1).limit(1).anyMatch(line -> treesIn(line).findAny().isPresent());
  }

  static void find(Source source, List<UnreadTree> trees, Consumer<String> warnings) {
    lines(source)
        .filter(line -> !HEADER.matcher(line.text()).matches())
        .forEach(
            line -> {
              if (trees.isEmpty() && treesIn(line).count() > 1) {
                warnings.accept(source + " has several columns of trees, and the first is used");
              }
              trees.add(tree(line));
            });
  }

  /** It keeps only offsets, as the lines together are as large as the file. */
  private static UnreadTree tree(Line line) {
    Scanner in =
        treesIn(line)
            .findFirst()
            .map(
                cell ->
                    new Scanner(
                        line.source(), line.start() + cell.start(1), line.start() + cell.end(1)))
            .orElseGet(() -> new Scanner(line.source(), line.end(), line.end()));
    return new UnreadTree(
        "iteration " + line.text().split("\t", 2)[0].strip(),
        () -> NewickReader.read(in.copy(), UnaryOperator.identity()));
  }

  private static Stream<MatchResult> treesIn(Line line) {
    return TREE.matcher(line.text()).results();
  }

  private static Stream<Line> lines(Source source) {
    return Line.filled(source, 0).filter(line -> !line.startsWith("#"));
  }
}
