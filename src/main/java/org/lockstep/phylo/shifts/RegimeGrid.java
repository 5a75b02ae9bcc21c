package org.lockstep.phylo.shifts;

import java.util.ArrayList;
import java.util.List;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.phylo.pruning.Stencil;
import org.lockstep.phylo.pruning.TimeGrid;

/**
 * The regimes that a shift can lead to. Each is named by z, and by the logs of its speciation rate
 * and its turnover as they will be at the present. So it keeps its name as time passes, and only
 * its chance of being drawn changes.
 */
final class RegimeGrid {
  /** The most that a redrawn regime's log rate changes over the tree's age. */
  private static final double LONGEST_TRAVEL = 60;

  /** The share of a prior that may lie beyond an axis, and is then moved to its end. */
  private static final double TAIL = 3e-5;

  /** The usual grid's limit on its states grows with the tree, within this range. */
  private static final int LOWEST_LIMIT = 30_000;

  private static final int HIGHEST_LIMIT = 80_000;

  /** Of states times time steps. It keeps two solves at once within a heap of 2 GB. */
  private static final long MOST_CELLS = 40_000_000;

  final GridSetting setting;
  final double fineness;
  final List<RegimeSlice> slices = new ArrayList<>();

  private final double reach;

  /** The age by which the faster regimes have settled. */
  final double onset;

  /** The ages at which the slices have their weights. */
  private final TimeGrid knots;

  /** How much longer the steps are than the tree needs, to keep the number of states down. */
  private final double coarseness;

  private final double age;
  private final GridResolution resolution;
  private final RegimePrior z;

  static RegimeGrid of(GridSetting setting, Meter meter) {
    RegimeGrid grid = new RegimeGrid(setting, 1, 1, 1, meter);
    double limit =
        Math.max(
            LOWEST_LIMIT, Math.min(800 * Math.sqrt(setting.tree().splits().size()), HIGHEST_LIMIT));
    while (grid.states() > limit) {
      double factor = 1.02 * Math.cbrt((double) grid.states() / limit);
      grid = new RegimeGrid(setting, grid.coarseness * factor, 1, 1, meter);
    }
    return grid;
  }

  /** A {@code finer} above 1 gives shorter steps, and a {@code wider} above 1 longer axes. */
  RegimeGrid improved(double finer, double wider, Meter meter) {
    return new RegimeGrid(setting, coarseness, fineness * finer, reach * wider, meter);
  }

  /** The usual grid at another fineness, or as near to that as the memory allows. */
  static RegimeGrid of(GridSetting setting, double fineness, Meter meter) {
    RegimeGrid usual = of(setting, meter);
    double finer = Math.min(fineness, usual.room());
    return finer == 1 ? usual : usual.improved(finer, Math.max(1, finer * finer), meter);
  }

  /** Whether the memory allows steps that are so many times shorter. */
  boolean hasRoomFor(double finer) {
    return finer <= room();
  }

  /** It counts on three axes and time, and on a fifth more states for their longer tails. */
  private double room() {
    double cells = 1.2 * states() * times(0).size();
    return Math.max(1, Math.pow(MOST_CELLS / cells, 0.25));
  }

  /** The ages at which a solve stops. */
  TimeGrid times(double eta) {
    double longest = Math.min(age / 20, Math.min(0.25 / eta, 0.8 / steepest()));
    return new TimeGrid(age, onset, 0.1 / fineness, longest / fineness);
  }

  private RegimeGrid(
      GridSetting setting, double coarseness, double fineness, double reach, Meter meter) {
    this.setting = setting;
    this.coarseness = coarseness;
    this.fineness = fineness;
    this.reach = reach;
    age = setting.tree().age();
    resolution = new GridResolution(setting.tree(), setting.tree().overallSampling(setting.rho()));
    z = cutZ(RegimePrior.of("z", setting.z()));
    RegimePrior logLambda =
        cutLambda(RegimePrior.of("lambda", setting.lambda()).logarithm("lambda"));
    RegimePrior logEpsilon =
        cutEpsilon(RegimePrior.of("epsilon", setting.epsilon()).logarithm("epsilon"));
    double fast = Math.max(logLambda.quantile(0.99), resolution.fastest() - 0.7);
    onset = Math.max(age / RegimeSurvival.MOST_EVENTS, Math.min(age / 10, 2.5 * Math.exp(-fast)));

    // The weights move along the axes at the speed z.
    knots = new TimeGrid(age, age / 10, 0.25 / fineness, 0.25 / fineness / speed());
    double scale = coarseness / fineness;
    double centre = z.quantile(0.5);
    double spread = z.spread();
    RegimeAxis trends = new RegimeAxis(z, 0, x -> scale * resolution.trendStep(x, centre, spread));
    double[] weights = trends.weights(0);
    for (int i = 0; i < weights.length; i++) {
      meter.spend(0);
      double travel = trends.nodes[i] * age;
      RegimeAxis births = new RegimeAxis(logLambda, travel, x -> scale * resolution.birthStep(x));
      RegimeAxis turnovers =
          new RegimeAxis(logEpsilon, -travel, x -> scale * resolution.turnoverStep(x, spread));
      slices.add(new RegimeSlice(trends.nodes[i], weights[i], births, turnovers, knots));
    }
  }

  /** Of each slice. */
  List<RegimeSlice.Weights> weightsAt(double at) {
    Stencil stencil = knots.at(at);
    List<RegimeSlice.Weights> weights = new ArrayList<>(slices.size());
    slices.forEach(slice -> weights.add(slice.weightsAt(stencil)));
    return weights;
  }

  long states() {
    return slices.stream().mapToLong(slice -> slice.births.length).sum();
  }

  /** How much lower the axes must go, because a trend can make a tiny rate or turnover matter. */
  private double depth() {
    return Math.min(speed() * age / 3, 4) + Math.log(reach);
  }

  /** The usual size of z. */
  private double speed() {
    return Math.abs(z.quantile(0.5)) + z.spread();
  }

  /** Goes far into the prior's upper tail if a clade is that fast. */
  private RegimePrior cutLambda(RegimePrior prior) {
    double slowest = resolution.slowest() - 3.5 - depth();
    double fastest = resolution.fastest() + 1 + Math.log(reach);
    double median = prior.quantile(0.5);
    double upperTail = prior.quantile(1 - TAIL / (reach * reach));
    return prior.within(
        Math.min(Math.max(prior.quantile(1e-12), slowest), median),
        Math.min(Math.max(upperTail, fastest), Math.max(fastest + 10, median)),
        resolution.finestStep() / fineness / 8);
  }

  private RegimePrior cutEpsilon(RegimePrior prior) {
    double least = Math.max(prior.quantile(1e-12), resolution.leastTurnover() - depth());
    return prior.within(
        Math.min(least, prior.quantile(1 - TAIL)),
        Math.min(prior.quantile(1 - TAIL / 1000 / (reach * reach)), 10 + Math.log(reach)),
        resolution.finestStep() / fineness / 32);
  }

  private RegimePrior cutZ(RegimePrior prior) {
    double tail = TAIL / (reach * reach);
    double steepest = (LONGEST_TRAVEL + 5 * Math.log(reach)) / age;
    return prior.within(
        Math.min(Math.max(prior.quantile(tail), -steepest), steepest),
        Math.max(Math.min(prior.quantile(1 - tail), steepest), -steepest),
        0);
  }

  /** The largest change of a log speciation rate in a unit of time. */
  private double steepest() {
    return Math.max(Math.abs(z.lowest()), Math.abs(z.highest()));
  }
}
