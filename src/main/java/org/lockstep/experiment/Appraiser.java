package org.lockstep.experiment;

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
import org.lockstep.config.Config;
import org.lockstep.distribution.RandomStream;
import org.lockstep.estimate.Pool;
import org.lockstep.estimate.Sample;
import org.lockstep.input.Bound;
import org.lockstep.interpreter.Limits;
import org.lockstep.phylo.fit.Replication;
import org.lockstep.phylo.rates.Mapping;
import org.lockstep.phylo.rates.Rate;
import org.lockstep.phylo.rates.RateMap;
import org.lockstep.prior.Point;
import org.lockstep.prior.Priors;
import org.lockstep.source.OutOfMemory;
import org.lockstep.source.Problem;
import org.lockstep.store.Appraisal;
import org.lockstep.store.Cell;
import org.lockstep.store.CellResults;
import org.lockstep.store.Leader;
import org.lockstep.store.Store;
import org.lockstep.store.Summary;
import org.lockstep.value.Value;
import org.lockstep.value.Values;

/**
 * Adds to a finished comparison the priors, and its leader's rates and fit. A part that fails is
 * named in the report, and tried again the next time.
 */
public final class Appraiser {
  private static final int PRIOR_DRAWS = 10_000;

  /** Each costs ClaDS a solution of its equations. */
  private static final int RATE_DRAWS = 200;

  private final Config config;
  private final Leader leader;
  private final int threads;
  private final List<String> failures = new ArrayList<>();

  private Appraiser(Config config, Leader leader, int threads) {
    this.config = config;
    this.leader = leader;
    this.threads = threads;
  }

  /** Does nothing if the folder has them already. {@code say} hears of work that takes a while. */
  public static void complete(Config config, Store store, int threads, Consumer<String> say) {
    if (!config.summary().compares()) {
      return;
    }
    Summary summary = store.load();
    Leader.of(summary, store.results(summary))
        .filter(leader -> leader.rivals().stream().anyMatch(own -> isBundled(own.cell())))
        .filter(leader -> store.appraisal(leader).filter(old -> old.failures().isEmpty()).isEmpty())
        .ifPresent(
            leader -> {
              if (leader.obstacle().isEmpty()) {
                say.accept("Finding the rates and the fit of " + leader.cell().name() + ".");
              }
              try {
                store.keep(new Appraiser(config, leader, threads).appraise());
              } catch (Problem unwritable) {
                say.accept("warning: " + unwritable.brief());
              }
            });
  }

  private static boolean isBundled(Cell cell) {
    return cell.bundled().isPresent();
  }

  private Appraisal appraise() {
    Map<String, List<Double>> priors = attempt("The priors", this::priors).orElse(Map.of());
    if (leader.obstacle().isPresent()) {
      return new Appraisal(leader.key(), priors, null, null, failures);
    }
    String model = leader.cell().bundled().orElseThrow();
    Map<String, Value> inputs = model(leader.cell()).values();
    Value tree = Objects.requireNonNull(inputs.get("tree"));
    double rho = Values.number(inputs.getOrDefault("rho", new Value.Num(1)));
    List<Map<String, Double>> draws = leader.row().model().draws();
    long seed = leader.cell().seed(config.summary().seed(), 0);
    return new Appraisal(
        leader.key(),
        priors,
        attempt(
                "The rates on the branches",
                () ->
                    painting(tree, new Mapping(seed, threads).rough(tree, rho, model, few(draws))))
            .orElse(null),
        attempt("The fit", () -> new Replication(seed, threads).fit(tree, rho, model, draws))
            .orElse(null),
        failures);
  }

  private static List<Map<String, Double>> few(List<Map<String, Double>> draws) {
    Pool<Map<String, Double>> pool = new Pool<>();
    pool.add(0, draws);
    return pool.draws(RATE_DRAWS);
  }

  private static Appraisal.Painting painting(Value tree, RateMap rates) {
    RateMap.Shifts shifts = rates.shifts();
    return new Appraisal.Painting(
        tree,
        Arrays.stream(rates.means(Rate.SPECIATION)).boxed().toList(),
        shifts == null ? List.of() : shifts.chances());
  }

  private Bound model(Cell cell) {
    return config.cells().stream()
        .filter(prepared -> prepared.cell().id().equals(cell.id()))
        .findFirst()
        .orElseThrow()
        .model();
  }

  /** Among the bundled models, a parameter's name says what its prior is. */
  private Map<String, List<Double>> priors() {
    Map<String, List<Double>> quantiles = new TreeMap<>();
    for (CellResults rival : leader.rivals()) {
      Cell cell = rival.cell();
      if (isBundled(cell) && !quantiles.keySet().containsAll(cell.provenance().priors().keySet())) {
        priors(model(cell)).forEach(quantiles::putIfAbsent);
      }
    }
    return quantiles;
  }

  private static Map<String, List<Double>> priors(Bound model) {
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
