package org.lockstep.phylo.rates;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.method.BoundModel;
import org.lockstep.inference.method.Findings;
import org.lockstep.inference.method.Inference;
import org.lockstep.inference.method.PrecisionPlan;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.phylo.tree.BranchList;
import org.lockstep.phylo.tree.NewickWriter;

/** Infers a model's parameters on a tree, and then the rates on its branches. */
public final class RateStudy {

  /** How many independent draws are wanted. A larger tree's are dearer, and differ less. */
  private static final int DRAWS_TIMES_TIPS = 600_000;

  private static final int FEWEST_DRAWS = 1_000;
  private static final int MOST_DRAWS = 5_000;
  private static final int CLOSED_FORM_DRAWS = 20_000;

  /** A Monte Carlo error above this share of a tip's rate is worth a warning. */
  private static final double NOISY = 0.03;

  /**
   * What it found.
   *
   * @param shiftPrior null for a model that has no shifts
   * @param draws how many of the parameters' draws the rates are averaged over
   */
  public record Result(
      Estimate estimate,
      RateMap rates,
      @Nullable ShiftPrior shiftPrior,
      int draws,
      List<String> warnings) {}

  private final Program program;
  private final Map<String, Value> inputs;
  private final BranchList outline;
  private final ProcessPrior prior;
  private final int mostDraws;
  private final Inference inference;

  /** The inputs must hold the tree. Refuses a model whose rates it cannot know. */
  public RateStudy(Program program, Map<String, Value> inputs, PrecisionPlan plan) {
    this.program = program;
    this.inputs = inputs;
    outline = BranchList.of(Objects.requireNonNull(inputs.get(ProcessPrior.TREE)));
    prior = new ProcessPrior(program, inputs);
    boolean isExact = prior.isExact();
    mostDraws = isExact ? CLOSED_FORM_DRAWS : 2 * MOST_DRAWS;
    inference =
        plan.withDraws(
                isExact
                    ? CLOSED_FORM_DRAWS
                    : Math.max(
                        FEWEST_DRAWS,
                        Math.min(DRAWS_TIMES_TIPS / outline.names().size(), MOST_DRAWS)))
            .prepare(new BoundModel(program, inputs, NewickWriter::digest));
  }

  public Result run(RateMapping mapping, Scheduler scheduler, Inference.Listener progress) {
    PosteriorCalls calls =
        new PosteriorCalls() {
          @Override
          public void progressed(int done, int total) {
            progress.progressed(done, total);
          }

          @Override
          public void status(String text) {
            progress.status(text);
          }
        };
    Findings findings = inference.run(mapping.seed(), 1, scheduler, calls);
    if (findings.death() != null) {
      throw findings.death();
    }
    progress.status("drawing histories of the rates");
    ParameterDraws draws = ParameterDraws.of(calls.draws(mostDraws, program, inputs));
    RateMap rates = mapping.careful(outline, draws);
    ShiftPrior shifts = rates.shifts() == null ? null : ShiftPrior.of(prior);
    return new Result(
        findings.estimate(),
        rates,
        shifts,
        draws.size(),
        Stream.of(
                inference.warnings(),
                findings.estimate().warnings(),
                warnings(rates),
                shifts == null ? List.<String>of() : shifts.warnings())
            .flatMap(List::stream)
            .toList());
  }

  private static List<String> warnings(RateMap rates) {
    return rates.largestError() <= NOISY
        ? List.of()
        : List.of(
            String.format(
                Locale.ROOT,
                "a tip's mean speciation rate has a Monte Carlo error of %.1f%% of itself. The"
                    + " column speciation_error in tips.csv shows which tips are affected",
                100 * rates.largestError()));
  }
}
