package org.lockstep.phylo.rates;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.phylo.pruning.HistoryMapper;
import org.lockstep.phylo.pruning.RateHistory;
import org.lockstep.phylo.tree.BranchList;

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

  /** By state and branch, how many histories end the branch in it. */
  private final double[][] inStates;

  private final boolean[] isLiving;
  private final double[][] tipSums;
  private final int[] batchSizes = new int[BATCHES];
  private final List<float[]> kept = new ArrayList<>();
  private final List<Integer> counts = new ArrayList<>();

  /** For all or some of so many histories. */
  RateTally(BranchList tree, int histories, int states) {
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
    inStates = new double[states][lengths.length];
    isLiving = new boolean[tree.names().size()];
    tree.branches().stream()
        .filter(BranchList.Branch::isTip)
        .forEach(tip -> isLiving[tip.firstTip()] = !tip.isFossil());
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
    for (int tip = 0; tip < isLiving.length; tip++) {
      tipSums[batch][tip] += row[2 * (tipsFrom + tip)];
      if (isLiving[tip]) {
        row[2 * agesFrom] += row[2 * (tipsFrom + tip)];
        row[2 * agesFrom + 1] += row[2 * (tipsFrom + tip) + 1];
      }
    }
    for (int i = 0; i < 2 * AGES; i++) {
      row[2 * agesFrom + i] /= Math.max(1, lineages[i / 2]);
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
  public void stretch(int branch, double older, double younger, Rates lineageRates) {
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
      row[2 * (tipsFrom + tipOf[branch])] = lineageRates.meanBirth(younger, younger);
      row[2 * (tipsFrom + tipOf[branch]) + 1] = lineageRates.meanDeath(younger, younger);
    }
    int age = (int) (younger / ages[1]);
    while (age < AGES && ages[age] <= younger) {
      age++;
    }
    int last = age;
    while (last < AGES && ages[last] <= older) {
      last++;
    }
    if (last > age) {
      lineageRates.addAt(age, last - age, ages[1], row, 2 * (agesFrom + age));
    }
  }

  @Override
  public void state(int branch, int state) {
    inStates[state][branch]++;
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
    for (int state = 0; state < inStates.length; state++) {
      addTo(inStates[state], other.inStates[state]);
    }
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
  RateMap finish(boolean withShifts, List<RateMap.State> states, Map<String, Integer> clades) {
    List<RateMap.Rates> all = IntStream.range(0, row.length / 2).mapToObj(this::ratesAt).toList();
    // A clade that died out has no lineage at the latest ages.
    List<Integer> peopled =
        IntStream.range(0, AGES).filter(age -> lineages[age] > 0).boxed().toList();
    return new RateMap(
        tree,
        all.subList(0, tipsFrom),
        all.subList(tipsFrom, agesFrom),
        peopled.stream().map(age -> ages[age]).toList(),
        peopled.stream().map(age -> all.get(agesFrom + age)).toList(),
        IntStream.range(0, isLiving.length).mapToObj(this::errorAt).toList(),
        withShifts ? shifts() : null,
        IntStream.range(0, states.size())
            .mapToObj(
                s ->
                    new RateMap.State(
                        states.get(s).name(),
                        states.get(s).rates(),
                        Arrays.stream(inStates[s]).mapToObj(count -> count / histories).toList()))
            .toList(),
        clades.entrySet().stream()
            .map(clade -> cladeMean(clade.getKey(), clade.getValue()))
            .toList(),
        histories);
  }

  private RateMap.CladeMean cladeMean(String name, int stem) {
    int tips = stem == BranchList.ROOT ? isLiving.length : tree.branches().get(stem).tips();
    int first = tips == 1 ? stem : stem + 1;
    int end = stem + 2 * tips - 1;
    double length = Arrays.stream(lengths, first, end).sum();
    ToDoubleFunction<IntToDoubleFunction> mean =
        rate ->
            IntStream.range(first, end)
                .mapToDouble(
                    i ->
                        rate.applyAsDouble(i)
                            * (length > 0 ? lengths[i] / length : 1.0 / (end - first)))
                .sum();
    return new RateMap.CladeMean(
        name,
        tips,
        RateMap.Rates.of(
            rate ->
                RateMap.Interval.of(
                    mean.applyAsDouble(i -> rate.of(sums[2 * i], sums[2 * i + 1])) / histories,
                    new Sample(
                        kept.stream()
                            .mapToDouble(
                                own -> mean.applyAsDouble(i -> rate.of(own[2 * i], own[2 * i + 1])))
                            .toArray()))));
  }

  private RateMap.Rates ratesAt(int place) {
    double[] values = new double[kept.size()];
    return RateMap.Rates.of(
        rate -> {
          Arrays.setAll(values, i -> rate.of(kept.get(i)[2 * place], kept.get(i)[2 * place + 1]));
          return RateMap.Interval.of(
              rate.of(sums[2 * place], sums[2 * place + 1]) / histories, new Sample(values));
        });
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
