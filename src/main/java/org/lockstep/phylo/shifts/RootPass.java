package org.lockstep.phylo.shifts;

import java.util.Arrays;
import java.util.Iterator;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.phylo.pruning.LineageRates;
import org.lockstep.phylo.pruning.PruningTree;
import org.lockstep.phylo.pruning.StepDecay;
import org.lockstep.phylo.pruning.TimeGrid;

/**
 * Solves for the root's regime alone, which needs no place on the grid: no shift leads back to it.
 * Densities are kept as logs, because this regime may be far worse or better than all the others.
 */
final class RootPass extends BranchSteps<RootPass.Density> {
  /** The most that the log speciation rate is taken to change over the tree's age. */
  private static final double LONGEST_TRAVEL = 200;

  /** The rates at the root. */
  record Regime(double lambda, double epsilon, double z) {
    LineageRates lineageRates(double rootAge) {
      double held = Math.max(-LONGEST_TRAVEL / rootAge, Math.min(z, LONGEST_TRAVEL / rootAge));
      return new LineageRates(lambda * Math.exp(held * rootAge), held, lambda * epsilon, 0);
    }
  }

  /** Log D, and log P at the same age. */
  record Density(double log, double logFactor) {}

  private final double rho;

  /** This regime's own ages, which are closer together than the walk's. */
  private final TimeGrid fine;

  private final RegimeSurvival flow;

  /** Log P at the nodes of {@link #fine}, and at those of the walk. */
  private final double[] fineLogFactors;

  private final double[] logFactors;
  private final Iterator<Background.Inflow> inflows;

  RootPass(Background background, LineageRates regime) {
    super(background.times());
    RegimeGrid grid = background.grid();
    PruningTree tree = grid.setting.tree();
    double age = tree.age();
    double z = regime.birthTrend();
    double birth = regime.birth();
    double death = regime.death();
    double onset =
        Math.max(age / RegimeSurvival.MOST_EVENTS, Math.min(grid.onset, 0.5 / (birth + death)));
    // Every split adds the error of interpolation, which falls with the step's fourth power.
    double growth = 0.25 / Math.pow(tree.root().size() + 100, 0.25) / grid.fineness;
    rho = grid.setting.rho();
    fine = new TimeGrid(age, onset, growth, growth * Math.min(age / 2, 3 / Math.abs(z)));
    flow =
        new RegimeSurvival(
            new double[] {birth}, new double[] {death}, z, background.eta(), rho, fine);
    fineLogFactors = new double[fine.size()];
    for (int node = 1; node < fine.size(); node++) {
      flow.advanceTo(node, t -> times.at(t).of(background.meanSampled()));
      fineLogFactors[node] = flow.logFactors[node][0];
    }
    logFactors = new double[times.size()];
    Arrays.setAll(logFactors, node -> fine.at(times.age(node)).of(fineLogFactors));
    inflows = background.inflows().iterator();
  }

  static double logLikelihood(Background background, Regime regime, Meter meter) {
    meter.spend(background.inflows().size());
    PruningTree tree = background.grid().setting.tree();
    return tree.prune(new RootPass(background, regime.lineageRates(tree.age())));
  }

  @Override
  Density present() {
    return new Density(Math.log(rho), 0);
  }

  @Override
  Density copy(Density density) {
    return density;
  }

  @Override
  Density join(Density left, Density right, double age) {
    return new Density(
        Math.log(flow.birthRate(0, flow.trend(age))) + left.log() + right.log(), left.logFactor());
  }

  @Override
  Density step(Density density, int cell, double from, double to) {
    return step(density, cell, to, inflows.next());
  }

  Density step(Density density, int cell, double to, Background.Inflow inflow) {
    double logFactor =
        to == times.age(cell + 1) ? logFactors[cell + 1] : fine.at(to).of(fineLogFactors);
    double x = density.logFactor() - logFactor;
    double series = StepDecay.series(x);
    double left = StepDecay.ofStart(x, series);
    double gained =
        inflow.younger() * StepDecay.ofFalling(series, left)
            + inflow.older() * StepDecay.ofRising(x, series, left);
    double kept = density.log() - x;
    double excess = kept - inflow.logScale();
    return new Density(
        gained > 0 && excess < 700 ? inflow.logScale() + Math.log(Math.exp(excess) + gained) : kept,
        logFactor);
  }

  @Override
  public double root(Density left, Density right) {
    double survival = flow.sampled[0];
    return survival > 1e-280
        ? left.log() + right.log() - 2 * Math.log(survival)
        : Double.NEGATIVE_INFINITY;
  }
}
