package org.lockstep.study.input;

import java.util.Optional;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.language.analysis.AnalysisResult;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.ModelNotes;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.support.Problem;

/**
 * How a model comes by its likelihood.
 *
 * @param likelihood {@code closed-form}, {@code pruning} or {@code simulation}
 * @param hasProcess whether it, or its bundled twin, passes a process to a likelihood function, so
 *     that it has rates and a fit
 */
public record ModelKind(String likelihood, boolean hasProcess, ModelNotes notes) {
  public static final String CLOSED_FORM = "closed-form";
  public static final String PRUNING = "pruning";
  public static final String SIMULATION = "simulation";

  /** {@code name} is the model's bundled name or path. */
  public static ModelKind of(String name, LoadedModel model) {
    AnalysisResult analysis = Analysis.CONTEXT.run(model.program(), model.values().keySet());
    Optional<Boolean> isExact = analysis.approximates() ? isExact(model) : Optional.empty();
    return new ModelKind(
        analysis.approximates() && !isExact.orElse(false)
            ? PRUNING
            : analysis.simulates() ? SIMULATION : CLOSED_FORM,
        isExact.isPresent() || !BundledModels.analytic(name).equals(name),
        ModelNotes.ofBundled(name).orElseGet(() -> ModelNotes.of(model.program().source())));
  }

  /**
   * Empty if it has no process to be found. An error of the model's is left for its runs to report.
   */
  private static Optional<Boolean> isExact(LoadedModel model) {
    try {
      return Optional.of(new ProcessPrior(model.program(), model.values()).isExact());
    } catch (Problem problem) {
      return Optional.empty();
    }
  }

  public boolean isPruned() {
    return likelihood.equals(PRUNING);
  }
}
