package org.lockstep.study.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lockstep.phylo.rates.RateKind;
import org.lockstep.phylo.rates.RateMap;
import org.lockstep.phylo.tree.BranchList;

/** A tree with each branch in the colour of its rate, and circles where a shift is likely. */
public final class PaintedTree {
  static final String UNIT = "per lineage per million years";

  /** The least chance of a shift that gets a circle. */
  public static final double MARKED = 0.1;

  private static final double LARGEST_MARKER = 9;

  private static final double KEY_LEFT = 40;
  private static final double KEY_WIDTH = 300;
  private static final double LEAST_WIDTH = 680;

  private final BranchList tree;
  private final List<String> labels;
  private final TreeLayout layout;
  private final Svg svg;

  /** Each branch's row, after the root's. */
  private final double[] rows;

  private PaintedTree(BranchList tree, String title, double top) {
    this.tree = tree;
    labels = ShortNames.of(tree.names());
    int longest = labels.stream().mapToInt(String::length).max().orElse(0);
    layout = TreeLayout.of(tree.names().size(), tree.age(), longest, top);
    double width = Math.max(Math.max(layout.width(), LEAST_WIDTH), 24 + 8.5 * title.length());
    svg = new Svg(width, layout.bottom() + (named() > 1 ? 20 : 0), title);
    rows = rows(tree);
  }

  /** The row of the root, and then of each branch. A split stands midway between its daughters. */
  static double[] rows(BranchList tree) {
    double[] rows = new double[tree.branches().size() + 1];
    for (int i = rows.length - 1; i > 0; i--) {
      BranchList.Branch branch = tree.branches().get(i - 1);
      rows[i] = branch.isTip() ? branch.firstTip() : rows[i];
      rows[branch.parent() + 1] += rows[i] / 2;
    }
    return rows;
  }

  /** By the posterior means of one kind of rate. */
  public static String of(RateMap rates, RateKind rate, String title) {
    RateMap.Shifts shifts = rates.shifts();
    return of(
        rates.tree(), rates.means(rate), shifts == null ? List.of() : shifts.chances(), title);
  }

  /**
   * By stored numbers.
   *
   * @param rates one for each of the outline's branches
   * @param shiftChances the same, or none
   */
  public static String of(
      BranchList tree, double[] rates, List<Double> shiftChances, String title) {
    boolean marks = shiftChances.stream().anyMatch(chance -> chance >= MARKED);
    PaintedTree painted = new PaintedTree(tree, title, marks ? 116 : 88);
    ColourRamp ramp = new ColourRamp(rates);
    ramp.drawKey(painted.svg, KEY_LEFT, 46, KEY_WIDTH, UNIT);
    painted.layout.drawAxis(painted.svg);
    for (int i = rates.length - 1; i >= 0; i--) {
      painted.drawBranch(i, ramp.colour(rates[i]), ColourRamp.brief(rates[i]));
    }
    painted.drawNames();
    if (marks) {
      painted.drawShifts(shiftChances);
    }
    return painted.svg.finish();
  }

  /** By each branch's likeliest state. The chances are by the state's name and then by branch. */
  static String ofStates(BranchList tree, Map<String, double[]> chances, String title) {
    List<String> names = List.copyOf(chances.keySet());
    List<double[]> each = List.copyOf(chances.values());
    PaintedTree painted = new PaintedTree(tree, title, 64 + 18 * Math.ceil(names.size() / 3.0));
    for (int state = 0; state < names.size(); state++) {
      double x = KEY_LEFT + 210 * (state % 3);
      int y = 48 + 18 * (state / 3);
      painted.svg.line(x, y, x + 28, y, Svg.colour(state), 5);
      painted.svg.text(x + 36, y + 4, "start", names.get(state));
    }
    painted.layout.drawAxis(painted.svg);
    for (int i = tree.branches().size() - 1; i >= 0; i--) {
      int branch = i;
      int likeliest =
          IntStream.range(0, names.size())
              .boxed()
              .max(Comparator.comparingDouble(state -> each.get(state)[branch]))
              .orElseThrow();
      double sureness = (each.get(likeliest)[i] * names.size() - 1) / (names.size() - 1);
      painted.drawBranch(
          i,
          ColourRamp.faded(Svg.colour(likeliest), sureness),
          IntStream.range(0, names.size())
              .mapToObj(state -> names.get(state) + " " + Table.fixed(each.get(state)[branch], 2))
              .collect(Collectors.joining(", ")));
    }
    painted.drawNames();
    return painted.svg.finish();
  }

  private void drawBranch(int index, String colour, String rate) {
    BranchList.Branch branch = tree.branches().get(index);
    double from = rows[branch.parent() + 1];
    double row = rows[index + 1];
    // Deep branches have room to be bolder than a crowd of tips.
    double width = 0.5 * layout.spacing() * (1 + Math.log(branch.tips()) / 3);
    List<String> names = tree.names();
    svg.stroke(
        "M"
            + layout.at(branch.older(), from)
            + layout.across(branch.older(), from, row)
            + "L"
            + layout.at(branch.younger(), row),
        colour,
        Math.max(0.5, Math.min(width, layout instanceof TreeLayout.Rows ? 3.5 : 2.6)),
        names.get(branch.firstTip())
            + (branch.isTip() ? "" : " to " + names.get(branch.lastTip()))
            + ": "
            + rate);
  }

  /** One tip in so many has room for its name. */
  private int named() {
    return (int) Math.ceil(0.95 * layout.fontSize() / layout.spacing());
  }

  private void drawNames() {
    for (int tip = 0; tip < tree.names().size(); tip += named()) {
      layout.drawName(svg, tip, labels.get(tip));
    }
    if (named() > 1) {
      svg.text(12, layout.bottom() + 8, "start", "One tip in " + named() + " is named.");
    }
  }

  /** A circle's area is in proportion to the chance. */
  private void drawShifts(List<Double> chances) {
    svg.text(KEY_LEFT - 12, 100, "start", "chance of a shift on the branch:");
    double x = KEY_LEFT + 220;
    for (double chance : new double[] {MARKED, 0.5, 1}) {
      svg.marker(x, 96, LARGEST_MARKER * Math.sqrt(chance));
      svg.text(x + 13, 100, "start", ColourRamp.brief(chance));
      x += 60;
    }
    for (int i = 0; i < chances.size(); i++) {
      if (chances.get(i) >= MARKED) {
        BranchList.Branch branch = tree.branches().get(i);
        double age = (branch.older() + branch.younger()) / 2;
        svg.marker(
            layout.x(age, rows[i + 1]),
            layout.y(age, rows[i + 1]),
            LARGEST_MARKER * Math.sqrt(chances.get(i)));
      }
    }
  }
}
