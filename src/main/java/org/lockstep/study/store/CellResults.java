package org.lockstep.study.store;

import java.util.Map;
import java.util.Optional;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Histogram;
import org.lockstep.inference.estimate.Replicate;

/**
 * One cell's stored runs.
 *
 * @param runs by engine and replicate number, which tell whose times can be compared
 * @param histograms of its first replicate's quantities
 */
public record CellResults(
    Cell cell, Map<Run, Replicate> runs, Estimate estimate, Map<String, Histogram> histograms) {
  /** Names one of a cell's runs. */
  public record Run(String engine, int replicate) {}

  /** This cell's median time over another's, from the replicates that one engine ran for both. */
  public double timeOver(CellResults other) {
    return sharedWith(other).medianSeconds() / other.sharedWith(this).medianSeconds();
  }

  private Estimate sharedWith(CellResults other) {
    return new Estimate(
        runs.entrySet().stream()
            .filter(
                run ->
                    Optional.ofNullable(other.runs.get(run.getKey()))
                        .filter(theirs -> theirs.failure() == null)
                        .isPresent())
            .map(Map.Entry::getValue)
            .toList());
  }
}
