package org.lockstep.phylo.rates;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.DrawPool;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Quantities;
import org.lockstep.inference.method.BoundModel;
import org.lockstep.inference.method.Findings;
import org.lockstep.inference.method.Inference;
import org.lockstep.inference.method.PrecisionPlan;
import org.lockstep.inference.smc.Job;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.shifts.ShiftsLikelihood;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Workspace;

/** Infers a model's parameters on a tree, and then the rates on its branches. */
public final class RateStudy {
  /** The input that a model takes its tree by. */
  public static final String TREE = "tree";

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
  private final Value tree;
  private final BranchList outline;
  private final boolean prunes;
  private final Inference inference;

  /** The inputs must hold the tree. Refuses a model whose rates it cannot know. */
  public RateStudy(Program program, Map<String, Value> inputs, PrecisionPlan plan) {
    check(program);
    this.program = program;
    this.inputs = inputs;
    tree = Objects.requireNonNull(inputs.get(TREE));
    outline = BranchList.of(tree);
    prunes = Job.approximates(program);
    int draws =
        Math.max(FEWEST_DRAWS, Math.min(DRAWS_TIMES_TIPS / outline.names().size(), MOST_DRAWS));
    inference =
        plan.withDraws(prunes ? draws : CLOSED_FORM_DRAWS)
            .prepare(new BoundModel(program, inputs, NewickWriter::digest));
  }

  /**
   * A solver's arguments say all about the process. A closed form is written in the language, so
   * only its priors may differ from those of a bundled model.
   */
  public static void check(Program program) {
    boolean known =
        Job.approximates(program)
            || (program.imports().stream()
                    .allMatch(
                        file -> Workspace.bundled(file.name()).filter(file::equals).isPresent())
                && BundledModels.LIBRARY.stream()
                    .flatMap(name -> Workspace.bundled(BundledModels.analytic(name)).stream())
                    .anyMatch(model -> body(model).equals(body(program.source()))));
    if (!known || program.inputs().stream().noneMatch(input -> input.name().equals(TREE))) {
      throw Problem.input(
          "rates cannot tell the rates of "
              + program.source()
              + ". It takes "
              + String.join(", ", BundledModels.LIBRARY)
              + "; a model that calls cladsLogLikelihood or shiftsLogLikelihood on its input"
              + " 'tree'; or a copy of another -analytic model in which only the lines that begin"
              + " with 'input' are changed");
    }
  }

  /** The text without its comments, its spaces, and the lines that only declare an input. */
  private static String body(Source source) {
    return source
        .text()
        .replaceAll("//.*", "")
        .replaceAll("(?m)^\\s*input\\s[^;\\n]*$", "")
        .replaceAll("\\s+", "");
  }

  public Result run(RateMapping mapping, Scheduler scheduler, Inference.Listener progress) {
    DrawPool<Value> results = new DrawPool<>();
    DrawPool<List<Extension.Call>> calls = new DrawPool<>();
    Findings findings =
        inference.run(
            mapping.seed(),
            1,
            scheduler,
            new Inference.Listener() {
              @Override
              public boolean wantsDraws() {
                return !prunes;
              }

              @Override
              public void drew(int run, double logEvidence, List<Value> draws) {
                results.add(logEvidence, draws);
              }

              @Override
              public void called(double logEvidence, List<List<Extension.Call>> draws) {
                calls.add(logEvidence, draws);
              }

              @Override
              public void progressed(int done, int total) {
                progress.progressed(done, total);
              }

              @Override
              public void status(String text) {
                progress.status(text);
              }
            });
    if (findings.death() != null) {
      throw findings.death();
    }
    progress.status("drawing histories of the rates");
    ParameterDraws draws =
        prunes
            ? solverDraws(calls.draws(2 * MOST_DRAWS))
            : Bundled.steady(
                outline,
                results.draws(CLOSED_FORM_DRAWS).stream().map(RateStudy::parameters).toList());
    RateMap rates = mapping.careful(outline, draws);
    return new Result(
        findings.estimate(),
        rates,
        rates.shifts() == null ? null : ShiftPrior.of(program, inputs),
        draws.size(),
        Stream.of(inference.warnings(), findings.estimate().warnings(), warnings(rates))
            .flatMap(List::stream)
            .toList());
  }

  private static Map<String, Double> parameters(Value result) {
    Map<String, Double> parameters = new HashMap<>();
    Quantities.forEachField(result, (name, value) -> parameters.put(name, Values.number(value)));
    return parameters;
  }

  @SuppressWarnings("ReferenceEquality") // A model hands its input on as it is.
  private ParameterDraws solverDraws(List<List<Extension.Call>> draws) {
    List<Extension.Call> calls = draws.stream().flatMap(List::stream).toList();
    if (draws.stream().anyMatch(draw -> draw.size() != 1)
        || calls.stream().map(Extension.Call::function).distinct().count() != 1
        || calls.stream().anyMatch(call -> call.arguments().get(0) != tree)) {
      throw Problem.input(
          "rates cannot tell the rates of "
              + program.source()
              + ": every run of it must make one call, always to cladsLogLikelihood or always to"
              + " shiftsLogLikelihood, with the input 'tree' as it was given");
    }
    List<List<Value>> arguments = calls.stream().map(Extension.Call::arguments).toList();
    return calls.get(0).function() instanceof ShiftsLikelihood
        ? new ParameterDraws.Shifting(arguments)
        : new ParameterDraws.Drifting(arguments);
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
