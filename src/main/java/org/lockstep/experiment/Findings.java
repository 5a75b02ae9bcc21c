package org.lockstep.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.lockstep.inference.Evidence;
import org.lockstep.inference.Sample;
import org.lockstep.report.BoxPlot;

/**
 * The statistics of one cell's stored runs. Failed runs are counted, and take no other part.
 *
 * @param series what the cell is called, apart from its size
 */
record Findings(Cell cell, String series, List<Result> all) {
  String label() {
    return series + ", " + cell.describeParticles();
  }

  /** A box for each cell, coloured by its series. */
  static List<BoxPlot.Row> boxes(List<Findings> cells, Function<Findings, Sample> values) {
    List<String> series = cells.stream().map(Findings::series).distinct().toList();
    return cells.stream()
        .map(cell -> new BoxPlot.Row(cell.label(), series.indexOf(cell.series), values.apply(cell)))
        .toList();
  }

  Optional<String> firstFailure() {
    return all.stream().filter(Result::failed).findFirst().map(Result::message);
  }

  /** How many equal runs the pooled evidence is worth: the effective sample size of the runs. */
  double effectiveRuns() {
    double pooled = pooled().log();
    double[] shares = logEvidences().values().map(log -> Math.exp(log - pooled)).toArray();
    return (double) shares.length
        * shares.length
        / Arrays.stream(shares).map(share -> share * share).sum();
  }

  List<Result> finished() {
    return all.stream().filter(result -> !result.failed()).toList();
  }

  Sample logEvidences() {
    return new Sample(finished().stream().mapToDouble(Result::logEvidence).toArray());
  }

  Evidence pooled() {
    return Evidence.pool(logEvidences().values().toArray());
  }

  /** The root mean square error of the log evidence. */
  double error() {
    return Math.sqrt(
        logEvidences()
            .values()
            .map(x -> Math.pow(x - cell.reference(), 2))
            .average()
            .orElse(Double.NaN));
  }

  double medianSeconds() {
    return new Sample(finished().stream().mapToDouble(Result::seconds).toArray()).quantile(0.5);
  }

  /** This cell's median time over another's, from the replicates that one engine ran for both. */
  double timeOver(Findings other) {
    return sharedWith(other).medianSeconds() / other.sharedWith(this).medianSeconds();
  }

  private Findings sharedWith(Findings other) {
    Set<String> theirs =
        other.finished().stream()
            .map(result -> result.engine() + result.replicate())
            .collect(Collectors.toSet());
    return new Findings(
        cell,
        series,
        finished().stream()
            .filter(result -> theirs.contains(result.engine() + result.replicate()))
            .toList());
  }
}
