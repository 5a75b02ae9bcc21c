package org.lockstep.inference.metropolis;

import java.util.ArrayList;
import java.util.List;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.prior.Coordinates;
import org.lockstep.language.distribution.RandomStream;

/**
 * Equally weighted executions, kept only as their vectors: what proposals and guides are fitted to.
 */
public final class DrawCloud {
  /** It has a vector in each of the forms. {@code draws} counts all those of the execution. */
  private record Row(List<double[]> vectors, double logWeight, int draws) {
    boolean has(int column) {
      return vectors.stream().allMatch(u -> Double.isFinite(u[column]));
    }
  }

  /** The forms that joint proposals use. */
  public static final List<Coordinates.Form> QUICK_FORMS =
      List.of(Coordinates.Form.PLAIN, Coordinates.Form.STANDARD);

  public final DrawLayout layout;
  private final List<Coordinates.Form> forms;
  private final List<Row> rows = new ArrayList<>();
  private boolean priorsVary;

  public DrawCloud(DrawLayout layout, List<Coordinates.Form> forms) {
    this.layout = layout;
    this.forms = forms;
  }

  public DrawCloud addAll(List<Execution> executions, RandomStream random) {
    executions.forEach(execution -> add(execution, random));
    return this;
  }

  public void add(Execution execution, RandomStream random) {
    priorsVary = priorsVary || layout.differsIn(execution);
    rows.add(
        new Row(
            forms.stream().map(form -> layout.locate(execution, form, random).u()).toList(),
            execution.logWeight(),
            execution.choices.size()));
  }

  public int size() {
    return rows.size();
  }

  public void keepLatest(int count) {
    rows.subList(0, Math.max(0, rows.size() - count)).clear();
  }

  /**
   * Leaves out each draw that has coordinates in less than a share of the rows, and then each row
   * that lacks any.
   */
  public DrawCloud complete(double leastShare) {
    List<Integer> columns = new ArrayList<>();
    DrawCloud cloud =
        new DrawCloud(
            layout.keeping(
                column ->
                    rows.stream().filter(row -> row.has(column)).count()
                        >= leastShare * rows.size(),
                columns::add),
            forms);
    cloud.priorsVary = priorsVary;
    for (Row row : rows) {
      if (columns.stream().allMatch(row::has)) {
        cloud.rows.add(
            new Row(
                row.vectors.stream()
                    .map(u -> columns.stream().mapToDouble(column -> u[column]).toArray())
                    .toList(),
                row.logWeight,
                row.draws));
      }
    }
    return cloud;
  }

  /**
   * Those that are worth a fit. To standardise changes no fit, unless some draws' distributions
   * depend on other draws.
   */
  public List<Coordinates.Form> forms() {
    return forms.stream().filter(form -> priorsVary || form != Coordinates.Form.STANDARD).toList();
  }

  public List<double[]> points(Coordinates.Form form) {
    return rows.stream().map(row -> row.vectors.get(forms.indexOf(form))).toList();
  }

  Sample logWeights() {
    return new Sample(rows.stream().mapToDouble(Row::logWeight).toArray());
  }

  /** Whether the layout holds every draw of every execution. */
  boolean isWhole() {
    return rows.stream().allMatch(row -> row.draws == layout.draws());
  }
}
