package org.lockstep.inference.metropolis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.distribution.RandomStream;

/**
 * Equally weighted executions, kept only as their vectors: what proposals and guides are fitted to.
 */
public final class DrawCloud {
  /** {@code draws} counts all those of the execution, in the layout or not. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Row(double[] plain, double[] standard, double logWeight, int draws) {}

  public final DrawLayout layout;
  private final List<Row> rows = new ArrayList<>();
  private boolean priorsVary;

  public DrawCloud(DrawLayout layout) {
    this.layout = layout;
  }

  public static DrawCloud of(List<Execution> executions, boolean discrete, RandomStream random) {
    DrawCloud cloud = new DrawCloud(DrawLayout.of(executions.get(0), discrete));
    executions.forEach(execution -> cloud.add(execution, random));
    return cloud;
  }

  public void add(Execution execution, RandomStream random) {
    priorsVary = priorsVary || layout.differsIn(execution);
    rows.add(
        new Row(
            layout.locate(execution, false, random).u(),
            layout.locate(execution, true, random).u(),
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
                    rows.stream()
                            .filter(row -> !Double.isNaN(row.plain[column] + row.standard[column]))
                            .count()
                        >= leastShare * rows.size(),
                columns::add));
    cloud.priorsVary = priorsVary;
    for (Row row : rows) {
      double[] plain = columns.stream().mapToDouble(column -> row.plain[column]).toArray();
      double[] standard = columns.stream().mapToDouble(column -> row.standard[column]).toArray();
      if (Double.isFinite(Arrays.stream(plain).sum() + Arrays.stream(standard).sum())) {
        cloud.rows.add(new Row(plain, standard, row.logWeight, row.draws));
      }
    }
    return cloud;
  }

  /** Whether to standardise: only false, unless some draws' distributions depend on other draws. */
  public List<Boolean> forms() {
    return priorsVary ? List.of(false, true) : List.of(false);
  }

  public List<double[]> points(boolean standardised) {
    return rows.stream().map(row -> standardised ? row.standard : row.plain).toList();
  }

  Sample logWeights() {
    return new Sample(rows.stream().mapToDouble(Row::logWeight).toArray());
  }

  /** Whether the layout holds every draw of every execution. */
  boolean isWhole() {
    return rows.stream().allMatch(row -> row.draws == layout.draws());
  }
}
