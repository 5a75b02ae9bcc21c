package org.lockstep.study.store;

import java.util.List;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.inference.smc.Settings;

/** A finished run, as its lines for {@code posteriors.jsonl} and {@code results.csv}. */
public record RunEntry(String details, String row) {
  /** {@code used} are the settings that the run had in the end. */
  public static RunEntry of(
      Summary summary, Cell cell, int replicate, Replicate run, Settings used) {
    Replicate.Bottleneck narrowest = run.bottleneck();
    String message =
        run.failure() != null
            ? run.failure()
            : run.allDied() && narrowest != null
                ? "all particles died at " + narrowest.place()
                : String.join("; ", new Estimate(List.of(run)).warnings());
    ResultRow row =
        new ResultRow(
            cell.id(),
            replicate,
            summary.engine().toString(),
            run.failure() != null,
            run.logEvidence(),
            run.seconds(),
            message);
    return new RunEntry(
        RunDetails.line(row, run, summary.compares()),
        row.line(cell, used, cell.seed(summary.seed(), replicate)));
  }
}
