package org.lockstep.study.report;

import java.util.List;
import java.util.Map;
import org.lockstep.phylo.dna.TreePosterior;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.support.Json;
import org.lockstep.support.Words;

/**
 * Presents the posterior of a tree: its clades, its maximum-credibility tree, and how far the
 * chains agree.
 */
public record TreeSection(TreePosterior trees) {
  private static final double LEAST_SHOWN = 0.05;
  private static final double LEAST_LISTED = 0.01;
  private static final int MOST_ROWS = 30;
  private static final int MOST_NAMES = 4;

  /** MrBayes's manual asks for a mean standard deviation below 0.01, and accepts 0.05. */
  private static final double HIGHEST_SD = 0.05;

  private static final double WIDEST_GAP = 0.25;

  public List<String> warnings() {
    return trees
        .disagreement()
        .filter(found -> found.meanSd() > HIGHEST_SD || found.widestGap() > WIDEST_GAP)
        .stream()
        .map(
            found ->
                "the chains disagree on the clades, by up to "
                    + Table.fixed(found.widestGap(), 2)
                    + " in a clade's chance, so the tree is unreliable; raise --iterations and --warmup")
        .toList();
  }

  private String agreement() {
    return "From "
        + Words.groupedCount(trees.size(), "tree")
        + "."
        + trees
            .disagreement()
            .map(
                found ->
                    " Among the chains, a clade's chance has a mean standard deviation of %s, and differs by at most %s."
                        .formatted(
                            Table.fixed(found.meanSd(), 3), Table.fixed(found.widestGap(), 3)))
            .orElse("");
  }

  /** Of very many, the least certain are the ones worth reading. */
  private Table table() {
    Table table = new Table("clade", "tips", "chance");
    List<TreePosterior.CladeChance> clades = trees.clades(LEAST_SHOWN);
    for (TreePosterior.CladeChance clade :
        clades.subList(Math.max(0, clades.size() - MOST_ROWS), clades.size())) {
      List<String> tips = clade.tips();
      table.add(
          (String.join(", ", tips.subList(0, Math.min(tips.size(), MOST_NAMES)))
                  + (tips.size() > MOST_NAMES
                      ? " and " + (tips.size() - MOST_NAMES) + " more"
                      : ""))
              .replaceAll("\\p{Cc}", " "),
          String.valueOf(tips.size()),
          Table.fixed(clade.probability(), 3));
    }
    return table;
  }

  private String rest() {
    int more = trees.clades(LEAST_SHOWN).size() - MOST_ROWS;
    return more > 0 ? " The " + more + " surest clades are left out; --json lists them." : "";
  }

  String text() {
    return "\n" + table().text() + agreement() + rest() + "\n";
  }

  Map<String, Object> json() {
    Map<String, Object> json =
        Json.object(
            "trees",
            trees.size(),
            "newick",
            trees.newick(),
            "clades",
            trees.clades(LEAST_LISTED).stream()
                .map(clade -> Json.object("tips", clade.tips(), "probability", clade.probability()))
                .toList());
    trees
        .disagreement()
        .ifPresent(
            found ->
                json.putAll(Json.object("meanSd", found.meanSd(), "widestGap", found.widestGap())));
    return json;
  }

  /**
   * With the names of TreeAnnotator's fields, but an interval that leaves the same chance on each
   * side.
   */
  public String nexus() {
    return NewickWriter.nexus(
        trees.summary,
        trees.summary.names(),
        "summary",
        branch -> {
          TreePosterior.DatedSplit split = trees.splits.get(branch + 1);
          return "[&posterior=%s,height=%s,height_95%%_interval={%s,%s}]"
              .formatted(
                  (float) split.probability(),
                  (float) split.age(),
                  (float) split.low(),
                  (float) split.high());
        });
  }

  void write(Page page) {
    page.heading("The tree");
    page.paragraph(
        "This is the sampled tree whose clades are most credible together. Each split stands at the mean age of its tips' common ancestor, and its bar is the 95% interval. A clade's chance is written beside it, unless it is certain.");
    page.figure("summary-tree", draw());
    page.table(table());
    page.paragraph(agreement() + rest());
  }

  private String draw() {
    BranchList tree = trees.summary;
    List<String> names = ShortNames.of(tree.names());
    double top = 44;
    double spacing = names.size() > 40 ? 13 : 24;
    double bottom = top + spacing * names.size();
    Scale scale = new Scale(0, Math.max(trees.splits.get(0).high(), Double.MIN_NORMAL), 640, 40);
    Svg svg =
        new Svg(
            664 + Svg.CHARACTER * names.stream().mapToInt(String::length).max().orElse(0),
            bottom + 52,
            "The maximum-credibility tree");
    svg.axis(scale, top, bottom, "age");
    double[] rows = PaintedTree.rows(tree);
    for (int node = 0; node < rows.length; node++) {
      TreePosterior.DatedSplit split = trees.splits.get(node);
      BranchList.Branch branch = node == 0 ? null : tree.branches().get(node - 1);
      double y = top + spacing * (rows[node] + 0.5);
      if (branch != null) {
        double x = scale.at(branch.older());
        svg.line(x, top + spacing * (rows[branch.parent() + 1] + 0.5), x, y, Svg.INK, 1.2);
        svg.line(x, y, scale.at(split.age()), y, Svg.INK, 1.2);
      }
      if (branch != null && branch.isTip()) {
        svg.species(
            scale.at(split.age()) + 7,
            y,
            0,
            "start",
            Math.min(13, spacing - 1),
            names.get(branch.firstTip()));
      } else {
        svg.box(
            scale.at(split.high()),
            y - 3,
            scale.at(split.low()) - scale.at(split.high()),
            6,
            Svg.colour(0));
      }
      if (split.probability() < 0.995) {
        svg.text(scale.at(split.age()) - 4, y - 6, "end", Table.fixed(split.probability(), 2));
      }
    }
    return svg.finish();
  }
}
