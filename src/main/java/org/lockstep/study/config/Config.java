package org.lockstep.study.config;

import java.util.List;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.method.Inference;
import org.lockstep.inference.method.McmcPlan;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.store.Cell;
import org.lockstep.study.store.Summary;
import org.lockstep.support.Workspace;

/**
 * An experiment that is ready to run.
 *
 * @param cells in the order of the summary's
 * @param files holds every file that was read
 */
public record Config(
    Summary summary, List<Prepared> cells, ExperimentRequest request, Workspace files) {
  /** A compiled cell. */
  public record Prepared(Cell cell, LoadedModel model, Inference inference) {
    /** Whether its runs are best made side by side, one for each thread. */
    public boolean overlaps(Engine engine) {
      return cell.plan() instanceof McmcPlan
          || (!cell.plan().fillsThreads() && Scheduler.overlaps(engine, cell.particles()));
    }
  }

  /** Refuses a particle count that this JVM's heap cannot hold. */
  public void checkFits() {
    cells.forEach(prepared -> Runner.checkFits(prepared.cell.particles(), summary.engine()));
  }

  public boolean runsOverlap() {
    return cells.stream().allMatch(cell -> cell.overlaps(summary.engine()));
  }
}
