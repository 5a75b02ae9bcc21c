package org.lockstep.phylo.rates;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.phylo.pruning.HistoryMapper;
import org.lockstep.phylo.pruning.LineageRates;
import org.lockstep.phylo.pruning.RateHistory;

/**
 * Adds up histories. Each becomes a row with a pair of rates for every branch, tip and age. Means
 * come from all rows, and intervals from an evenly spaced few that are kept whole.
 */
final class RateTally implements RateHistory {
  private static final int AGES = 101;

  /** Runs of consecutive histories, whose means tell the Monte Carlo error. */
  private static final int BATCHES = 20;

  private static final int MOST_KEPT = 6000;
  private static final int FEWEST_KEPT = 500;
  private static final int KEPT_NUMBERS = 20_000_000;

  private final BranchList tree;
  private final int histories;
  private final int stride;
  private final double[] ages = new double[AGES];
  private final int[] lineages;

  /** For each branch, its tip, or -1. */
  private final int[] tipOf;

  private final double[] lengths;

  /** The places of the first tip and the first age in a row. */
  private final int tipsFrom;

  private final int agesFrom;
  private final double[] row;
  private int shifts;

  private final double[] sums;
  private final double[] chances;
  private final double[][] tipSums;
  private final int[] batchSizes = new int[BATCHES];
  private final List<float[]> kept = new ArrayList<>();
  private final List<Integer> counts = new ArrayList<>();

  /** For all or some of so many histories. */
  RateTally(BranchList tree, int histories) {
    this.tree = tree;
    this.histories = histories;
    Arrays.setAll(ages, i -> tree.age() * (i / (AGES - 1.0)));
    lineages = Arrays.stream(ages).mapToInt(tree::lineagesAt).toArray();
    tipOf = tree.branches().stream().mapToInt(b -> b.isTip() ? b.firstTip() : -1).toArray();
    lengths = tree.branches().stream().mapToDouble(BranchList.Branch::length).toArray();
    tipsFrom = lengths.length;
    agesFrom = tipsFrom + tree.names().size();
    row = new double[2 * (agesFrom + AGES)];
    sums = new double[row.length];
    chances = new double[lengths.length];
    tipSums = new double[BATCHES][tree.names().size()];
    int wanted = Math.max(FEWEST_KEPT, Math.min(KEPT_NUMBERS / row.length, MOST_KEPT));
    stride = (histories + wanted - 1) / wanted;
  }

  /** Draws the history with this number. */
  void add(int number, HistoryMapper mapper, RandomStream random) {
    Arrays.fill(row, 0);
    shifts = 0;
    mapper.draw(random, this);
    int batch = (int) ((long) number * BATCHES / histories);
    batchSizes[batch]++;
    for (int tip = 0; tip < lineages[0]; tip++) {
      tipSums[batch][tip] += row[2 * (tipsFrom + tip)];
      row[2 * agesFrom] += row[2 * (tipsFrom + tip)];
      row[2 * agesFrom + 1] += row[2 * (tipsFrom + tip) + 1];
    }
    for (int i = 0; i < 2 * AGES; i++) {
      row[2 * agesFrom + i] /= lineages[i / 2];
    }
    addTo(sums, row);
    counts.add(shifts);
    if (number % stride == 0) {
      float[] copy = new float[row.length];
      for (int i = 0; i < copy.length; i++) {
        copy[i] = (float) row[i];
      }
      kept.add(copy);
    }
  }

  @Override
  public void stretch(int branch, double older, double younger, LineageRates lineageRates) {
    if (lengths[branch] > 0) {
      double share = (older - younger) / lengths[branch];
      row[2 * branch] += share * lineageRates.meanBirth(older, younger);
      row[2 * branch + 1] += share * lineageRates.meanDeath(older, younger);
    } else {
      row[2 * branch] = lineageRates.meanBirth(older, older);
      row[2 * branch + 1] = lineageRates.meanDeath(older, older);
    }
    if (tipOf[branch] >= 0) {
      // The branch's last stretch has the last word.
      row[2 * (tipsFrom + tipOf[branch])] = lineageRates.birth();
      row[2 * (tipsFrom + tipOf[branch]) + 1] = lineageRates.death();
    }
    int age = (int) (younger / ages[1]);
    while (age < AGES && ages[age] <= younger) {
      age++;
    }
    if (age < AGES && ages[age] <= older) {
      addFrom(age, older, 0, lineageRates.birth(), lineageRates.birthTrend());
      addFrom(age, older, 1, lineageRates.death(), lineageRates.deathTrend());
    }
  }

  private void addFrom(int first, double older, int side, double atPresent, double trend) {
    double rate = trend == 0 ? atPresent : atPresent * Math.exp(-trend * ages[first]);
    double factor = trend == 0 ? 1 : Math.exp(-trend * ages[1]);
    for (int age = first; age < AGES && ages[age] <= older; age++) {
      row[2 * (agesFrom + age) + side] += rate;
      rate *= factor;
    }
  }

  @Override
  public void shift() {
    shifts++;
  }

  @Override
  public void chanceOfShift(int branch, double chance) {
    chances[branch] += chance;
  }

  /** Takes in another's histories. */
  void merge(RateTally other) {
    addTo(sums, other.sums);
    addTo(chances, other.chances);
    for (int batch = 0; batch < BATCHES; batch++) {
      addTo(tipSums[batch], other.tipSums[batch]);
      batchSizes[batch] += other.batchSizes[batch];
    }
    kept.addAll(other.kept);
    counts.addAll(other.counts);
  }

  private static void addTo(double[] totals, double[] more) {
    for (int i = 0; i < totals.length; i++) {
      totals[i] += more[i];
    }
  }

  /** Needs all the histories. */
  RateMap finish(boolean withShifts) {
    List<RateMap.Rates> all = IntStream.range(0, row.length / 2).mapToObj(this::ratesAt).toList();
    return new RateMap(
        tree,
        all.subList(0, tipsFrom),
        all.subList(tipsFrom, agesFrom),
        Arrays.stream(ages).boxed().toList(),
        all.subList(agesFrom, all.size()),
        IntStream.range(0, lineages[0]).mapToObj(this::errorAt).toList(),
        withShifts ? shifts() : null,
        histories);
  }

  private RateMap.Rates ratesAt(int place) {
    Map<RateKind, RateMap.Interval> rates = new EnumMap<>(RateKind.class);
    double[] values = new double[kept.size()];
    for (RateKind rate : RateKind.values()) {
      Arrays.setAll(values, i -> rate.of(kept.get(i)[2 * place], kept.get(i)[2 * place + 1]));
      Sample sample = new Sample(values);
      rates.put(
          rate,
          new RateMap.Interval(
              rate.of(sums[2 * place], sums[2 * place + 1]) / histories,
              sample.quantile((1 - RateMap.LEVEL) / 2),
              sample.quantile((1 + RateMap.LEVEL) / 2)));
    }
    return new RateMap.Rates(rates);
  }

  private double errorAt(int tip) {
    double[] means = new double[BATCHES];
    Arrays.setAll(means, batch -> tipSums[batch][tip] / batchSizes[batch]);
    return new Sample(means).sd() / Math.sqrt(BATCHES);
  }

  private RateMap.Shifts shifts() {
    Sample sample = new Sample(counts.stream().mapToDouble(count -> count).toArray());
    return new RateMap.Shifts(
        Arrays.stream(chances).mapToObj(sum -> sum / histories).toList(),
        new RateMap.Interval(
            sample.mean(),
            Math.floor(sample.quantile((1 - RateMap.LEVEL) / 2)),
            Math.ceil(sample.quantile((1 + RateMap.LEVEL) / 2))),
        (double) sample.values().filter(count -> count == 0).count() / histories);
  }
}
