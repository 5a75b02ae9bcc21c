package org.lockstep.study.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.lockstep.language.data.PlainValues;
import org.lockstep.language.value.RecordValue;
import org.lockstep.phylo.simulate.Simulator;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.support.CsvText;
import org.lockstep.support.Json;
import org.lockstep.support.Problem;

/** Presents the trees that {@code simulate} draws. */
public final class SimulatedTrees {
  private final boolean asJson;
  private final List<String> newick = new ArrayList<>();
  private final List<Object> parameters = new ArrayList<>();
  private final List<Map<String, String>> states = new ArrayList<>();

  public SimulatedTrees(boolean asJson) {
    this.asJson = asJson;
  }

  /**
   * Returns what to print now: a line of Newick with each tip's state as a comment, or nothing if
   * JSON is wanted.
   */
  public String add(Simulator.Draw draw, boolean keepsStates) {
    Map<String, String> seen = draw.run().tipStates();
    if (asJson || keepsStates) {
      states.add(seen);
    }
    if (!asJson) {
      return NewickWriter.write(
              draw.tree().value(),
              name ->
                  seen.isEmpty()
                      ? name
                      : name
                          + "[&state="
                          + NewickWriter.label(
                              seen.getOrDefault(name, "").replaceAll("[\\[\\]]", "_"))
                          + "]")
          + "\n";
    }
    newick.add(NewickWriter.write(draw.tree().value(), NewickWriter::label));
    parameters.add(PlainValues.of(RecordValue.copyOf(draw.parameters())));
    return "";
  }

  public Map<String, Object> json() {
    Map<String, Object> json = Json.object("trees", newick, "parameters", parameters);
    if (states.stream().anyMatch(seen -> !seen.isEmpty())) {
      json.put("states", states);
    }
    return json;
  }

  /** With several trees, a column says which each tip is of. */
  public String statesCsv() {
    if (states.stream().allMatch(Map::isEmpty)) {
      throw Problem.input("--states needs a process that has several states");
    }
    int columns = states.size() > 1 ? 3 : 2;
    StringBuilder csv =
        new StringBuilder(CsvText.row(List.of("species", "state", "tree").subList(0, columns)));
    for (int tree = 0; tree < states.size(); tree++) {
      String number = String.valueOf(tree + 1);
      states
          .get(tree)
          .forEach(
              (tip, state) ->
                  csv.append(
                      CsvText.row(List.of(tip, CsvText.text(state), number).subList(0, columns))));
    }
    return csv.toString();
  }
}
