package org.lockstep.inference.estimate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Models that were given the same data, ranked by their pooled evidence. */
public final class Ranking<T> {
  /** Below this many runs' worth of weight, a standard error is itself unreliable. */
  private static final double FEWEST_EFFECTIVE_RUNS = 5;

  /** A gap that noise does not explain, even though a noisy estimate tends to be too low. */
  private static final double BEYOND_NOISE = 10;

  /** How a model stands against the best. */
  public enum Verdict {
    BEST("best"),
    NO_ESTIMATE("no estimate"),
    TOO_NOISY("too noisy"),
    /** Within two standard errors. */
    WITHIN_ERROR("within error"),
    /** Kass and Raftery's (1995) scale, in natural logs: below 1, below 3, and from 3. */
    AS_GOOD("about as good"),
    WORSE("worse"),
    MUCH_WORSE("much worse");

    private final String words;

    Verdict(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  /**
   * One model's standing.
   *
   * @param logBayesFactor against the best, so never positive
   * @param error the standard error of that
   * @param probability among the models that have an estimate, if all were equally likely before
   */
  public record Row<T>(
      T model,
      Estimate estimate,
      double logBayesFactor,
      double error,
      double probability,
      boolean isNoisy,
      Verdict verdict) {
    /** Whether it would be noisy with any spread of its runs but none at all. */
    public boolean hasTooFewRuns() {
      return isNoisy
          && estimate.precisions().isEmpty()
          && estimate.replicates().size() <= FEWEST_EFFECTIVE_RUNS;
    }
  }

  private final List<Row<T>> rows = new ArrayList<>();

  public Ranking(List<T> models, Function<T, Estimate> estimates) {
    ToDoubleFunction<T> log = model -> estimates.apply(model).evidence().log();
    List<T> ranked =
        models.stream()
            .sorted(
                Comparator.comparingDouble(
                    model ->
                        Double.isNaN(log.applyAsDouble(model))
                            ? Double.POSITIVE_INFINITY
                            : -log.applyAsDouble(model)))
            .toList();
    Evidence best = estimates.apply(ranked.get(0)).evidence();
    double logTotal =
        Evidence.logSum(ranked.stream().mapToDouble(log).filter(Double::isFinite).toArray());
    for (T model : ranked) {
      Estimate estimate = estimates.apply(model);
      Evidence own = estimate.evidence();
      double error = rows.isEmpty() ? 0 : Math.hypot(own.standardError(), best.standardError());
      boolean noisy =
          estimate.precisions().isEmpty()
              ? !(estimate.effectiveRuns() >= FEWEST_EFFECTIVE_RUNS)
              : !estimate.precisionReached();
      double factor = own.log() - best.log();
      rows.add(
          new Row<>(
              model,
              estimate,
              factor,
              error,
              Math.exp(own.log() - logTotal),
              noisy,
              verdict(-factor, error, noisy)));
    }
  }

  private Verdict verdict(double behind, double error, boolean noisy) {
    if (!Double.isFinite(behind)) {
      return Verdict.NO_ESTIMATE;
    } else if (noisy || Double.isNaN(error)) {
      return behind - 2 * (Double.isNaN(error) ? 1 : error) >= BEYOND_NOISE
          ? Verdict.MUCH_WORSE
          : Verdict.TOO_NOISY;
    } else if (rows.isEmpty()) {
      return Verdict.BEST;
    } else if (behind <= 2 * error) {
      return Verdict.WITHIN_ERROR;
    }
    return behind < 1 ? Verdict.AS_GOOD : behind < 3 ? Verdict.WORSE : Verdict.MUCH_WORSE;
  }

  /** The best comes first, and models with no estimate last. */
  public List<Row<T>> rows() {
    return Collections.unmodifiableList(rows);
  }

  /** Neighbours in the ranking, below the best, whose gap is within two standard errors. */
  public List<List<T>> unsettledPairs() {
    List<List<T>> pairs = new ArrayList<>();
    for (int i = 2; i < rows.size(); i++) {
      Evidence higher = rows.get(i - 1).estimate.evidence();
      Evidence lower = rows.get(i).estimate.evidence();
      if (higher.log() - lower.log()
          <= 2 * Math.hypot(higher.standardError(), lower.standardError())) {
        pairs.add(List.of(rows.get(i - 1).model, rows.get(i).model));
      }
    }
    return pairs;
  }
}
