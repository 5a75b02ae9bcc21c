package org.lockstep.study.comparison;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.lockstep.inference.estimate.DrawPool;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.inference.prior.Point;
import org.lockstep.inference.prior.Priors;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.fit.PredictiveCheck;
import org.lockstep.phylo.rates.RateKind;
import org.lockstep.phylo.rates.RateMap;
import org.lockstep.phylo.rates.RateMapping;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.study.config.Config;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.store.Cell;
import org.lockstep.study.store.CellResults;
import org.lockstep.study.store.ResultsFolder;
import org.lockstep.study.store.Summary;
import org.lockstep.support.OutOfMemory;
import org.lockstep.support.Problem;

/**
 * Adds to a finished comparison the priors, and its best model's rates and fit. A part that fails
 * is named in the report, and tried again the next time.
 */
public final class BestModelStudy {
  private static final int PRIOR_DRAWS = 10_000;

  /** Each costs ClaDS a solution of its equations. */
  private static final int RATE_DRAWS = 200;

  private final Config config;
  private final BestModel bestModel;
  private final int threads;
  private final List<String> failures = new ArrayList<>();

  private BestModelStudy(Config config, BestModel bestModel, int threads) {
    this.config = config;
    this.bestModel = bestModel;
    this.threads = threads;
  }

  /** Does nothing if the folder has them already. {@code say} hears of work that takes a while. */
  public static void complete(
      Config config, ResultsFolder store, int threads, Consumer<String> say) {
    if (!config.summary().compares()) {
      return;
    }
    Summary summary = store.load();
    BestModel.of(summary, store.results(summary))
        .filter(bestModel -> bestModel.rivals().stream().anyMatch(own -> isBundled(own.cell())))
        .filter(
            bestModel ->
                BestModelFindings.load(store.folder(), bestModel)
                    .filter(old -> old.failures().isEmpty())
                    .isEmpty())
        .ifPresent(
            bestModel -> {
              if (bestModel.obstacle().isEmpty()) {
                say.accept("Finding the rates and the fit of " + bestModel.cell().name() + ".");
              }
              try {
                new BestModelStudy(config, bestModel, threads).findings().save(store.folder());
              } catch (Problem unwritable) {
                say.accept("warning: " + unwritable.brief());
              }
            });
  }

  private static boolean isBundled(Cell cell) {
    return cell.bundled().isPresent();
  }

  private BestModelFindings findings() {
    Map<String, List<Double>> priors = attempt("The priors", this::priors).orElse(Map.of());
    if (bestModel.obstacle().isPresent()) {
      return new BestModelFindings(bestModel.key(), priors, null, null, failures);
    }
    String model = bestModel.cell().bundled().orElseThrow();
    Map<String, Value> inputs = model(bestModel.cell()).values();
    Value tree = Objects.requireNonNull(inputs.get("tree"));
    double rho = Values.number(inputs.getOrDefault("rho", new Value.Num(1)));
    List<Map<String, Double>> draws = bestModel.row().model().draws();
    long seed = bestModel.cell().seed(config.summary().seed(), 0);
    return new BestModelFindings(
        bestModel.key(),
        priors,
        attempt(
                "The rates on the branches",
                () ->
                    painting(
                        tree, new RateMapping(seed, threads).rough(tree, rho, model, few(draws))))
            .orElse(null),
        attempt("The fit", () -> new PredictiveCheck(seed, threads).fit(tree, rho, model, draws))
            .orElse(null),
        failures);
  }

  private static List<Map<String, Double>> few(List<Map<String, Double>> draws) {
    DrawPool<Map<String, Double>> pool = new DrawPool<>();
    pool.add(0, draws);
    return pool.draws(RATE_DRAWS);
  }

  private static BestModelFindings.Painting painting(Value tree, RateMap rates) {
    RateMap.Shifts shifts = rates.shifts();
    return new BestModelFindings.Painting(
        tree,
        Arrays.stream(rates.means(RateKind.SPECIATION)).boxed().toList(),
        shifts == null ? List.of() : shifts.chances());
  }

  private LoadedModel model(Cell cell) {
    return config.cells().stream()
        .filter(prepared -> prepared.cell().id().equals(cell.id()))
        .findFirst()
        .orElseThrow()
        .model();
  }

  /** Among the bundled models, a parameter's name says what its prior is. */
  private Map<String, List<Double>> priors() {
    Map<String, List<Double>> quantiles = new TreeMap<>();
    for (CellResults rival : bestModel.rivals()) {
      Cell cell = rival.cell();
      if (isBundled(cell) && !quantiles.keySet().containsAll(cell.provenance().priors().keySet())) {
        priors(model(cell)).forEach(quantiles::putIfAbsent);
      }
    }
    return quantiles;
  }

  private static Map<String, List<Double>> priors(LoadedModel model) {
    Map<String, List<Double>> quantiles = new HashMap<>();
    Priors priors = new Priors(model.program(), model.values(), Limits.DEFAULT);
    RandomStream random = new RandomStream(0);
    List<Map<String, Value>> draws =
        Stream.generate(() -> priors.draw(random))
            .limit(PRIOR_DRAWS)
            .filter(Point::isPossible)
            .map(Point::inputs)
            .toList();
    for (String name : priors.names()) {
      quantiles.put(name, range(draws, draw -> number(draw, name)));
    }
    if (draws.get(0).containsKey("epsilon")) {
      quantiles.put("mu", range(draws, draw -> number(draw, "epsilon") * number(draw, "lambda")));
    }
    return quantiles;
  }

  private static double number(Map<String, Value> draw, String name) {
    return Values.number(Objects.requireNonNull(draw.get(name)));
  }

  private static List<Double> range(
      List<Map<String, Value>> draws, ToDoubleFunction<Map<String, Value>> quantity) {
    Sample sample = new Sample(draws.stream().mapToDouble(quantity).toArray());
    return Stream.of(0.025, 0.5, 0.975).map(sample::quantile).toList();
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
