package org.lockstep.study.report;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.phylo.rates.RateMap;
import org.lockstep.phylo.tree.BranchList;

/** The rates of each state of a process, and the ancestral states on the tree. */
public final class StatesSection {
  public static final String FIGURE = "states-tree";

  private StatesSection() {}

  /** It writes nothing for a process without states. */
  public static void write(
      ReportWriter writer, BranchList tree, List<RateMap.State> states, String model) {
    if (states.isEmpty()) {
      return;
    }
    writer.heading("The states under " + model);
    RatesTable table = new RatesTable("state");
    for (int i = 0; i < states.size(); i++) {
      table.add(states.get(i).rates(), label(states, i));
    }
    writer.show(table.table());
    Map<String, double[]> byName = new LinkedHashMap<>();
    for (RateMap.State state : states) {
      double[] chances =
          byName.computeIfAbsent(state.name(), name -> new double[tree.branches().size()]);
      Arrays.setAll(chances, branch -> chances[branch] + state.chances().get(branch));
    }
    if (byName.size() > 1) {
      writer
          .page()
          .paragraph(
              "A branch has the colour of its likeliest state at its younger end, and is paler the less sure that is. Point at a branch to see the chances.");
      writer
          .page()
          .figure(FIGURE, PaintedTree.ofStates(tree, byName, "Ancestral states under " + model));
    }
  }

  /** States that look alike are told apart by a letter for their hidden class. */
  private static String label(List<RateMap.State> states, int index) {
    String name = states.get(index).name();
    long earlier = states.stream().limit(index).filter(state -> state.name().equals(name)).count();
    boolean isHidden = states.stream().filter(state -> state.name().equals(name)).count() > 1;
    return isHidden
        ? name
            + ", hidden class "
            + (earlier < 26 ? String.valueOf((char) ('A' + earlier)) : String.valueOf(earlier + 1))
        : name;
  }
}
