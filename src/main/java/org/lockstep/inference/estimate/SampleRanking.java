package org.lockstep.inference.estimate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The same models, ranked on each of some versions of the data. Evidences are not pooled over the
 * versions: a posterior sample of them already holds a prior of its own.
 */
public final class SampleRanking<T> {
  /** One model's standing on each version, in their order. Ranks count from 1. */
  public record Standing<T>(List<Ranking.Row<T>> rows, List<Integer> ranks) {
    /** A missing estimate counts as 0, as it does for the other models' probabilities. */
    public Sample probabilities() {
      return new Sample(
          rows.stream().mapToDouble(row -> lacks(row) ? 0 : row.probability()).toArray());
    }

    /** Against each version's best, where it has an estimate. */
    public Sample logBayesFactors() {
      return new Sample(
          rows.stream()
              .filter(row -> !lacks(row))
              .mapToDouble(Ranking.Row::logBayesFactor)
              .toArray());
    }

    public int timesFirst() {
      return (int)
          IntStream.range(0, rows.size())
              .filter(i -> ranks.get(i) == 1 && !lacks(rows.get(i)))
              .count();
    }

    /** How often its estimate is noisy or missing. */
    public int timesDoubtful() {
      return (int) rows.stream().filter(row -> row.isNoisy() || lacks(row)).count();
    }

    private static boolean lacks(Ranking.Row<?> row) {
      return row.verdict() == Ranking.Verdict.NO_ESTIMATE;
    }
  }

  private final List<Standing<T>> standings = new ArrayList<>();

  /** Each of the {@code versions} lists the models in one order. */
  public SampleRanking(List<List<T>> versions, Function<T, Estimate> estimates) {
    versions
        .get(0)
        .forEach(model -> standings.add(new Standing<>(new ArrayList<>(), new ArrayList<>())));
    for (List<T> models : versions) {
      List<Ranking.Row<T>> rows = new Ranking<>(models, estimates).rows();
      for (int rank = 0; rank < rows.size(); rank++) {
        Standing<T> own = standings.get(models.indexOf(rows.get(rank).model()));
        own.rows.add(rows.get(rank));
        own.ranks.add(rank + 1);
      }
    }
    standings.sort(
        Comparator.<Standing<T>>comparingDouble(own -> -own.probabilities().mean())
            .thenComparing(own -> own.ranks.stream().mapToInt(rank -> rank).sum()));
  }

  /** By their mean probability, the highest first. */
  public List<Standing<T>> standings() {
    return Collections.unmodifiableList(standings);
  }
}
