package org.lockstep.study.comparison;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.inference.actors.Engine;
import org.lockstep.inference.actors.Runner;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.estimate.Columns;
import org.lockstep.inference.method.BoundModel;
import org.lockstep.inference.method.Inference;
import org.lockstep.inference.method.MethodChoices;
import org.lockstep.inference.method.PrecisionPlan;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.value.Value;
import org.lockstep.phylo.BundledModels;
import org.lockstep.phylo.ProcessPrior;
import org.lockstep.phylo.fit.PredictiveCheck;
import org.lockstep.phylo.rates.PosteriorCalls;
import org.lockstep.phylo.rates.RateKind;
import org.lockstep.phylo.rates.RateMap;
import org.lockstep.phylo.rates.RateMapping;
import org.lockstep.phylo.tree.NewickWriter;
import org.lockstep.study.config.Config;
import org.lockstep.study.input.ModelFiles;
import org.lockstep.study.store.Cell;
import org.lockstep.study.store.CellResults;
import org.lockstep.study.store.ResultsFolder;
import org.lockstep.study.store.Summary;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;
import org.lockstep.support.Workspace;

/**
 * Adds to a finished comparison the priors, and its best model's rates and fit. A part that fails
 * is named in the report, and tried again the next time.
 */
public final class BestModelStudy {
  private static final int PRIOR_DRAWS = 10_000;
  private static final int DRAWS = 500;

  /** For a model whose own runs were of a fixed size, or simulated. */
  private static final double PRECISION = 0.1;

  private final Config config;
  private final int threads;
  private final List<String> failures = new ArrayList<>();

  /** By cell. They only save repeating a run. */
  private final Map<String, PosteriorCalls> heard = new ConcurrentHashMap<>();

  public BestModelStudy(Config config, int threads) {
    this.config = config;
    this.threads = threads;
  }

  /** Keeps what a cell's first replicate found, if that is on the tree which the report shows. */
  public void hear(Cell cell, PosteriorCalls calls) {
    if (config.summary().compares()
        && cell.inputs().equals(config.summary().cells().get(0).inputs())) {
      heard.put(cell.id(), calls);
    }
  }

  /** Does nothing if the folder has them already. {@code say} hears of work that takes a while. */
  public void complete(ResultsFolder store, Consumer<String> say) {
    if (!config.summary().compares()) {
      return;
    }
    Summary summary = store.load();
    BestModel.of(summary, store.results(summary))
        .filter(best -> best.rivals().stream().anyMatch(own -> own.cell().kind().hasProcess()))
        .filter(
            best ->
                BestModelFindings.load(store.folder(), best)
                    .filter(old -> old.failures().isEmpty())
                    .isEmpty())
        .ifPresent(
            best -> {
              if (best.obstacle().isEmpty()) {
                say.accept(
                    "Finding the rates and the fit of "
                        + BundledModels.plain(best.cell().name())
                        + ".");
              }
              try {
                findings(best).save(store.folder());
              } catch (Problem unwritable) {
                say.accept("warning: " + unwritable.brief());
              }
            });
  }

  private BestModelFindings findings(BestModel best) {
    Map<String, List<Double>> priors = attempt("The priors", () -> priors(best)).orElse(Map.of());
    long seed = best.cell().seed(config.summary().seed(), 0);
    Optional<List<Extension.Call>> draws =
        best.obstacle().isPresent()
            ? Optional.empty()
            : attempt("The rates and the fit", () -> posterior(best.cell()));
    return new BestModelFindings(
        best.key(),
        priors,
        draws
            .flatMap(calls -> attempt("The rates on the branches", () -> painting(calls, seed)))
            .orElse(null),
        draws
            .flatMap(
                calls -> attempt("The fit", () -> new PredictiveCheck(seed, threads).fit(calls)))
            .orElse(null),
        failures);
  }

  private Config.Prepared prepared(Cell cell) {
    return config.cells().stream()
        .filter(prepared -> prepared.cell().id().equals(cell.id()))
        .findFirst()
        .orElseThrow();
  }

  /** A bundled model that simulates has its process in its twin. */
  private Program withProcess(Cell cell) {
    String twin = BundledModels.analytic(cell.model());
    return twin.equals(cell.model())
        ? prepared(cell).model().program()
        : ModelFiles.load(twin, Path.of(""), Workspace.onDisk());
  }

  private List<Extension.Call> posterior(Cell cell) {
    Config.Prepared own = prepared(cell);
    Program program = withProcess(cell);
    Map<String, Value> inputs = own.model().values();
    boolean repeats = cell.plan() instanceof PrecisionPlan && own.inference().job().approximates();
    PosteriorCalls calls = repeats ? heard.get(cell.id()) : null;
    if (calls == null) {
      MethodChoices choices = new MethodChoices();
      choices.precision = PRECISION;
      Inference inference =
          repeats
              ? own.inference()
              : choices.plan().prepare(new BoundModel(program, inputs, NewickWriter::digest));
      calls = new PosteriorCalls();
      try (Runner runner = new Runner(threads)) {
        inference.run(
            cell.seed(config.summary().seed(), 1),
            1,
            new Scheduler(runner, Engine.BATCHED, () -> {}),
            calls);
      }
    }
    return calls.draws(DRAWS, program, inputs);
  }

  private BestModelFindings.Painting painting(List<Extension.Call> draws, long seed) {
    RateMap rates = new RateMapping(seed, threads).rough(draws);
    RateMap.Shifts shifts = rates.shifts();
    return new BestModelFindings.Painting(
        draws.get(0).arguments().get(0),
        Arrays.stream(rates.means(RateKind.SPECIATION)).boxed().toList(),
        shifts == null ? List.of() : shifts.chances(),
        rates.states());
  }

  private Map<String, List<Double>> priors(BestModel best) {
    Map<String, List<Double>> quantiles = new TreeMap<>();
    best.rivals().stream()
        .map(CellResults::cell)
        .filter(cell -> cell.kind().hasProcess())
        .forEach(
            cell -> {
              List<Value> results =
                  new ProcessPrior(withProcess(cell), prepared(cell).model().values())
                      .sample(PRIOR_DRAWS, ProcessPrior.Draw::result)
                      .items();
              Columns columns = new Columns(results.size(), NewickWriter::digest);
              IntStream.range(0, results.size())
                  .forEach(row -> columns.add(row, results.get(row), name -> name));
              columns
                  .posterior()
                  .numbers()
                  .forEach(
                      (name, prior) -> {
                        if (prior.sd() > 0) {
                          quantiles.put(
                              BestModelFindings.priorKey(cell, name),
                              Stream.of(0.025, 0.5, 0.975).map(prior.points()::quantile).toList());
                        }
                      });
            });
    return quantiles;
  }

  /** Not even a bug here may cost the comparison its report. */
  private <T> Optional<T> attempt(String part, Supplier<T> work) {
    String reason;
    try {
      return Optional.of(work.get());
    } catch (Problem problem) {
      reason = problem.brief();
    } catch (OutOfMemoryError full) {
      reason = OutOfMemory.advice();
    } catch (RuntimeException | StackOverflowError other) {
      reason = other.toString();
    }
    failures.add(part + " could not be found: " + reason);
    return Optional.empty();
  }
}
