package org.lockstep.phylo.shifts;

import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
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

  /**
   * The regime in one part of the tree: its flow, and log P at the nodes of {@link #fine} and at
   * those of the walk.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record InPart(RegimeSurvival flow, double[] fineLogFactors, double[] logFactors) {}

  private final Background background;
  private final LineageRates regime;

  /** This regime's own ages, which are closer together than the walk's. */
  private final TimeGrid fine;

  private final @Nullable InPart[] parts;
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
    this.background = background;
    this.regime = regime;
    fine = new TimeGrid(age, onset, growth, growth * Math.min(age / 2, 3 / Math.abs(z)));
    parts = new InPart[tree.parts()];
    inflows = background.inflows().iterator();
  }

  private InPart in(int part) {
    InPart known = parts[part];
    if (known != null) {
      return known;
    }
    RegimeSurvival flow =
        new RegimeSurvival(
            new double[] {regime.birth()},
            new double[] {regime.death()},
            regime.birthTrend(),
            background.eta(),
            background.grid().setting.sampling(part),
            fine);
    double[] fineLogFactors = new double[fine.size()];
    for (int node = 1; node < fine.size(); node++) {
      flow.advanceTo(node, t -> times.at(t).of(background.meanSampled()[part]));
      fineLogFactors[node] = fineLogFactors[node - 1] - flow.falls[node - 1][0];
    }
    double[] logFactors = new double[times.size()];
    Arrays.setAll(logFactors, node -> fine.at(times.age(node)).of(fineLogFactors));
    InPart solved = new InPart(flow, fineLogFactors, logFactors);
    parts[part] = solved;
    return solved;
  }

  static double logLikelihood(Background background, Regime regime, Meter meter) {
    meter.spend(background.inflows().size());
    PruningTree tree = background.grid().setting.tree();
    return tree.prune(new RootPass(background, regime.lineageRates(tree.age())));
  }

  @Override
  Density present(int part) {
    return new Density(Math.log(background.grid().setting.sampling(part)), 0);
  }

  @Override
  Density copy(Density density) {
    return density;
  }

  @Override
  Density join(Density left, Density right, PruningTree.Split split) {
    InPart own = in(split.part());
    boolean staysInPart = background.grid().setting.tree().part(split.leftBranch()) == split.part();
    return new Density(
        Math.log(own.flow.birthRate(0, own.flow.trend(split.age()))) + left.log() + right.log(),
        staysInPart ? left.logFactor() : fine.at(split.age()).of(own.fineLogFactors));
  }

  @Override
  Density step(Density density, int part, int cell, double from, double to) {
    return step(density, part, cell, to, inflows.next());
  }

  Density step(Density density, int part, int cell, double to, Background.Inflow inflow) {
    InPart own = in(part);
    double logFactor =
        to == times.age(cell + 1) ? own.logFactors[cell + 1] : fine.at(to).of(own.fineLogFactors);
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
    double survival = in(0).flow.sampled[0];
    return survival > 1e-280
        ? left.log() + right.log() - 2 * Math.log(survival)
        : Double.NEGATIVE_INFINITY;
  }
}
