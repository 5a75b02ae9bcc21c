package org.lockstep.phylo.shifts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.phylo.pruning.PruningTree;
import org.lockstep.phylo.pruning.Stencil;
import org.lockstep.phylo.pruning.StepDecay;
import org.lockstep.phylo.pruning.TimeGrid;

/**
 * Solves for a clade's density D in every regime of a grid, to find its mean over a redrawn regime
 * along each branch. Between splits D follows {@link RegimeSurvival}'s P, and gains {@code eta
 * <D>}.
 */
final class GridPass extends BranchSteps<GridPass.Density> {
  /** Over the tree's age, the most shifts on one lineage that the time steps can follow. */
  static final double MOST_SHIFTS = 100;

  /** D by slice and regime, and its mean, both over {@code exp(logScale)}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Density(double[][] values, double mean, double logScale, Slope slope) {}

  /** The slope of the log of the mean density over a step, and the age at that step's middle. */
  record Slope(double value, double age) {
    static final Slope UNKNOWN = new Slope(Double.NaN, Double.NaN);
  }

  private final RegimeGrid grid;
  private final double eta;
  private final Meter meter;
  private final double[] scratch;

  /** By the part of the tree. Only the backbone's and the latest other part's are kept. */
  private final Map<Integer, List<SliceFlow>> byPart = new HashMap<>();

  private final double[][] meanSampled;
  private final List<Background.Inflow> inflows = new ArrayList<>();

  /**
   * For each part, and each cell of {@link #times} that a step has crossed whole, what that step
   * found.
   */
  private final Map<Integer, Shares> wholeCells = new HashMap<>();

  /** Each slice's weights at the nodes of {@link #times}, and at the last other age. */
  private final List<List<RegimeSlice.Weights>> atNodes;

  private List<RegimeSlice.Weights> latest = List.of();
  private double latestAge = Double.NaN;

  /** The means of {@link StepDecay}'s shares of a falling and of a rising inflow. */
  private record Shares(double falling, double rising) {}

  /** The flow of a slice, and the scratch space of a step. */
  private static final class SliceFlow {

    final RegimeSurvival flow;
    final double[] falling;
    final double[] rising;

    SliceFlow(RegimeSlice slice, RegimeSurvival flow) {

      this.flow = flow;
      falling = new double[slice.births.length];
      rising = new double[slice.births.length];
    }
  }

  private GridPass(RegimeGrid grid, double eta, TimeGrid times, Meter meter) {
    super(times);
    this.grid = grid;
    this.eta = eta;
    this.meter = meter;
    scratch =
        new double[grid.slices.stream().mapToInt(slice -> slice.births.length).max().orElseThrow()];
    meanSampled = new double[grid.setting.tree().parts()][];
    atNodes =
        IntStream.range(0, times.size()).mapToObj(node -> grid.weightsAt(times.age(node))).toList();
  }

  /** The meter is only asked whether to go on, since who does this shared work is up to chance. */
  static Background solve(RegimeGrid grid, double eta, Meter meter) {
    GridPass pass = of(grid, eta, meter);
    return pass.solveBy(pass);
  }

  static GridPass of(RegimeGrid grid, double eta, Meter meter) {
    return new GridPass(grid, eta, grid.times(eta), meter);
  }

  /** The walk is this pass, or one that hands all its work to this pass. */
  Background solveBy(BranchSteps<?> walk) {
    flows(0);
    grid.setting.tree().prune(walk);
    return new Background(grid, eta, times, meanSampled, List.copyOf(inflows));
  }

  private List<RegimeSlice.Weights> weightsAt(double age) {
    if (age != latestAge) {
      latest = grid.weightsAt(age);
      latestAge = age;
    }
    return latest;
  }

  private List<SliceFlow> flows(int part) {
    if (!byPart.containsKey(part)) {
      byPart.keySet().removeIf(other -> other != 0);
    }
    return byPart.computeIfAbsent(part, this::tabulateFlows);
  }

  private List<SliceFlow> tabulateFlows(int part) {
    double rho = grid.setting.sampling(part);
    List<SliceFlow> flows =
        grid.slices.stream()
            .map(
                slice ->
                    new SliceFlow(
                        slice,
                        new RegimeSurvival(slice.births, slice.deaths, slice.z, eta, rho, times)))
            .toList();
    double[] means = new double[times.size()];
    means[0] = rho;
    for (int node = 1; node < times.size(); node++) {
      meter.spend(0);
      int last = node - 1;
      for (int k = 0; k < flows.size(); k++) {
        SliceFlow own = flows.get(k);
        own.flow.advanceTo(node, age -> times.beyond(last, age).of(means));
        means[node] += atNodes.get(node).get(k).sum(own.flow.sampled);
      }
    }
    meanSampled[part] = means;
    return flows;
  }

  @Override
  Density present(int part) {
    List<SliceFlow> flows = flows(part);
    double[][] values = new double[flows.size()][];
    for (int k = 0; k < values.length; k++) {
      values[k] = new double[flows.get(k).rising.length];
      Arrays.fill(values[k], 1);
    }
    return new Density(values, 1, Math.log(grid.setting.sampling(part)), Slope.UNKNOWN);
  }

  @Override
  Density copy(Density density) {
    double[][] values = density.values().clone();
    Arrays.setAll(values, k -> values[k].clone());
    return new Density(values, density.mean(), density.logScale(), density.slope());
  }

  @Override
  Density join(Density left, Density right, PruningTree.Split split) {
    double age = split.age();
    List<SliceFlow> flows = flows(split.part());
    meter.spend(0);
    double[][] values = left.values();
    double mean = 0;
    double largest = Double.MIN_NORMAL;
    for (int k = 0; k < values.length; k++) {
      RegimeSurvival flow = flows.get(k).flow;
      double trend = flow.trend(age);
      double[] product = values[k];
      double[] other = right.values()[k];
      for (int i = 0; i < product.length; i++) {
        double value = flow.birthRate(i, trend) * product[i] * other[i];
        product[i] = value;
        if (value > largest) {
          largest = value;
        }
      }
      mean += weightsAt(age).get(k).sum(product);
    }
    double factor = 1 / largest;
    for (double[] product : values) {
      for (int i = 0; i < product.length; i++) {
        product[i] *= factor;
      }
    }
    return new Density(
        values,
        Math.max(mean, 0) * factor,
        left.logScale() + right.logScale() + Math.log(largest),
        Slope.UNKNOWN);
  }

  /**
   * Takes the mean density as a straight line over the step, which leaves one equation for its
   * older end, and then corrects the inflow for the line's being nearer to an exponential.
   */
  @Override
  Density step(Density density, int part, int cell, double from, double to) {
    List<SliceFlow> flows = flows(part);
    meter.spend(0);
    boolean reachesNode = to == times.age(cell + 1);
    boolean whole = reachesNode && from == times.age(cell);
    Stencil share = whole ? null : times.between(cell, from, to);
    List<RegimeSlice.Weights> atEnd = reachesNode ? atNodes.get(cell + 1) : weightsAt(to);
    Shares known = whole ? wholeCells.get(part * times.size() + cell) : null;
    double[][] values = density.values();
    double kept = 0;
    double falling = known == null ? 0 : known.falling();
    double rising = known == null ? 0 : known.rising();
    for (int k = 0; k < values.length; k++) {
      SliceFlow own = flows.get(k);
      decay(values[k], share == null ? own.flow.falls[cell] : fallOver(share, own), own);
      RegimeSlice.Weights weights = atEnd.get(k);
      kept += weights.sum(values[k]);
      if (known == null) {
        falling += weights.sum(own.falling);
        rising += weights.sum(own.rising);
      }
    }
    if (whole) {
      wholeCells.put(part * times.size() + cell, new Shares(falling, rising));
    }
    double shifts = eta * (to - from);
    double mean = Math.max(0, (kept + shifts * falling * density.mean()) / (1 - shifts * rising));
    Slope slope = new Slope(Math.log(mean / density.mean()) / (to - from), (from + to) / 2);
    shifts *= sag(density.slope(), slope, to - from);
    mean = Math.max(0, (kept + shifts * falling * density.mean()) / (1 - shifts * rising));
    Background.Inflow inflow =
        new Background.Inflow(shifts * density.mean(), shifts * mean, density.logScale());
    inflows.add(inflow);
    for (int k = 0; k < values.length; k++) {
      gain(values[k], flows.get(k), inflow.younger(), inflow.older());
    }
    return new Density(values, mean, density.logScale(), slope);
  }

  /** Of log P, over part of a cell. */
  private static double[] fallOver(Stencil share, SliceFlow own) {
    double[] a = own.flow.falls[share.first];
    double[] b = own.flow.falls[share.first + 1];
    double[] c = own.flow.falls[share.first + 2];
    double wa = share.weights[0];
    double wb = share.weights[1];
    double wc = share.weights[2];
    double[] fall = own.rising;
    for (int i = 0; i < fall.length; i++) {
      fall[i] = wa * a[i] + wb * b[i] + wc * c[i];
    }
    return fall;
  }

  /**
   * Shrinks the density as P does, and leaves {@link StepDecay}'s two shares in the scratch space.
   * The compiler vectorises only short loops.
   */
  private void decay(double[] density, double[] fall, SliceFlow own) {
    double[] falling = own.falling;
    double[] rising = own.rising;
    double[] left = scratch;
    for (int i = 0; i < density.length; i++) {
      falling[i] = StepDecay.series(fall[i]);
    }
    for (int i = 0; i < density.length; i++) {
      left[i] = StepDecay.ofStart(fall[i], falling[i]);
    }
    for (int i = 0; i < density.length; i++) {
      rising[i] = StepDecay.ofRising(fall[i], falling[i], left[i]);
    }
    for (int i = 0; i < density.length; i++) {
      falling[i] = StepDecay.ofFalling(falling[i], left[i]);
      density[i] *= left[i];
    }
  }

  private static void gain(double[] density, SliceFlow own, double younger, double older) {
    double[] falling = own.falling;
    double[] rising = own.rising;
    for (int i = 0; i < density.length; i++) {
      density[i] += younger * falling[i] + older * rising[i];
    }
  }

  /**
   * The area under the mean density over that under a straight line between its ends. The density
   * is nearly an exponential, and the step before tells how its log bends.
   */
  private static double sag(Slope before, Slope now, double length) {
    double half = now.value() * length / 2;
    double bend =
        (now.value() - before.value()) / (now.age() - before.age()) * length * length / 12;
    return (Math.abs(half) > 1e-8 && Double.isFinite(half) ? Math.tanh(half) / half : 1)
        * (Math.abs(bend) < 0.1 ? 1 - bend : 1);
  }

  /** The root's own regime is {@link RootPass}'s work, so there is nothing to report here. */
  @Override
  public double root(Density left, Density right) {
    return Double.NaN;
  }
}
