package org.lockstep.experiment;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.lockstep.inference.Evidence;
import org.lockstep.inference.Sample;

/** The statistics of one cell's stored runs. Failed runs are counted, and take no other part. */
record Findings(Cell cell, List<Result> all) {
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
        finished().stream()
            .filter(result -> theirs.contains(result.engine() + result.replicate()))
            .toList());
  }
}
