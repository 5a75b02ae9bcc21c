package org.lockstep.phylo.clads;

import java.util.Arrays;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.phylo.pruning.PruningTree;
import org.lockstep.phylo.pruning.Stencil;
import org.lockstep.phylo.pruning.TimeGrid;

/**
 * One solve for the density D of the clade that a lineage is seen to leave under ClaDS, with the S
 * of {@link CladsSurvival}.
 *
 * <pre>
 * D' = -(birth + death) D + 2 birth (1 - KS) KD
 * </pre>
 *
 * <p>Without the daughter's step K, D would just decay. That part is exact, and the classical
 * Runge-Kutta method follows the rest (Lawson, 1967).
 *
 * <p>A state that is too fast for a time step has its clock slowed: its birth and death rates
 * shrink together. It keeps its chances of what happens next, and only waits longer for it. So the
 * solution is stable, and is the likelihood of a process that differs only in those short waits.
 */
final class CladsPass implements PruningTree.Pass<CladsPass.Density> {

  /**
   * The most hidden speciations that a state may expect in a step. The method is stable up to 2.78.
   */
  private static final double HIDDEN_PER_STEP = 2.4;

  /** The same for all its events. */
  private static final double EVENTS_PER_STEP = 5;

  /** At a pace of 1, the steps in the time that a lineage of a clade takes to split. */
  private static final double STEPS_PER_SPLIT = 1.2;

  /** The tables that all branches share have at least so many nodes for each of those steps. */
  private static final double NODES_PER_STEP = 2.5;

  private static final double NEGLIGIBLE = 1e-140;

  /** KD in each state, which is {@code values * exp(logScale)}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Density(double[] values, double logScale) {}

  private final CladsProcess drift;
  private final FactorGrid grid;
  private final int pace;
  private final Meter meter;

  final TimeGrid times;

  /** By the part of the tree, KS at each node of {@link #times}. */
  private final double[][][] sampled;

  /**
   * Likewise, the longest step that each state can take at its own speed, anywhere from that node
   * to the root.
   */
  private final double[][][] longestSteps;

  /** KD for a tip, likewise. */
  private final double[][][] tips;

  private final double[][] tipLogScales;

  /** The events and the speciations that each state expects in the current step. */
  final double[] events;

  final double[] births;

  /** What half of the current step would leave of each state's density, if K changed nothing. */
  private final double[] halfDecay;

  /** The events that it counts as changing nothing. More than all of them would be unstable. */
  private final double[] kept;

  /**
   * The hidden speciations that a whole step would have at the rate of its start, middle and end.
   */
  private double[] hiddenAtStart;

  private final double[] hiddenAtMiddle;
  private double[] hiddenAtEnd;

  private final double[] slope;
  private final double[] sum;
  private final double[] trial;

  /** Doubling the pace halves every time step. */
  CladsPass(CladsProcess drift, FactorGrid grid, int pace, Meter meter) {
    this.drift = drift;
    this.grid = grid;
    this.pace = pace;
    this.meter = meter;
    events = new double[grid.seen];
    births = new double[grid.seen];
    halfDecay = new double[grid.seen];
    kept = new double[grid.seen];
    hiddenAtStart = new double[grid.seen];
    hiddenAtMiddle = new double[grid.seen];
    hiddenAtEnd = new double[grid.seen];
    slope = new double[grid.seen];
    sum = new double[grid.seen];
    trial = new double[grid.seen];
    double usual = usualSteps(drift);
    // Every branch adds the error of interpolation, which falls with the step's fourth power.
    double nodes =
        NODES_PER_STEP * pace * Math.max(1, Math.pow(drift.tree().root().size() / 1000., 0.25));
    times = new TimeGrid(drift.tree().age(), 0.07 / usual, 0.45 / nodes, 1 / (nodes * usual));
    int parts = drift.tree().parts();
    sampled = new double[parts][][];
    longestSteps = new double[parts][times.size()][grid.seen];
    tips = new double[parts][times.size()][grid.seen];
    tipLogScales = new double[parts][times.size()];
    for (int part = 0; part < parts; part++) {
      sampled[part] =
          new CladsSurvival(grid, times, drift.tree().sampling(part, drift.rho()), meter).table;
      tabulateLongestSteps(sampled[part], longestSteps[part]);
      tabulateTips(part);
    }
  }

  private static double usualSteps(CladsProcess drift) {
    return STEPS_PER_SPLIT * drift.apparentRate(drift.tree().root());
  }

  /** About the least pace at which a state with this rate of events is never slowed. */
  static double paceFor(double eventRate, CladsProcess drift) {
    return eventRate / HIDDEN_PER_STEP / usualSteps(drift);
  }

  private void tabulateLongestSteps(double[][] chances, double[][] table) {
    // Daughters that all move one way carry ripples along, which need steps up to twice as short.
    double spread =
        drift.logAlpha() == 0 ? Double.POSITIVE_INFINITY : drift.sigma() / drift.logAlpha();
    double most = HIDDEN_PER_STEP / (1 + Math.exp(-2 * spread * spread));
    double[] rates =
        Arrays.stream(grid.eventRates, 0, grid.seen).map(rate -> rate / EVENTS_PER_STEP).toArray();
    for (int node = times.size() - 1; node >= 0; node--) {
      for (int i = 0; i < rates.length; i++) {
        rates[i] = Math.max(rates[i], 2 * grid.birthRates[i] * (1 - chances[node][i]) / most);
        table[node][i] = 1 / rates[i];
      }
    }
  }

  private void tabulateTips(int part) {
    double[] density = new double[grid.seen];
    Arrays.fill(density, 1);
    tipLogScales[part][0] = Math.log(drift.tree().sampling(part, drift.rho()));
    grid.average(density, tips[part][0]);
    for (int node = 1; node < times.size(); node++) {
      setStep(times.age(node) - times.age(node - 1), part, times.age(node - 1));
      tipLogScales[part][node] =
          tipLogScales[part][node - 1]
              + advance(density, part, times.age(node - 1), times.age(node), 1);
      grid.average(density, tips[part][node]);
    }
  }

  @Override
  public Density tip(double age, int part) {
    Stencil stencil = times.at(age);
    double[] values = new double[grid.seen];
    stencil.of(tips[part], values);
    return new Density(values, stencil.of(tipLogScales[part]) + normalise(values));
  }

  @Override
  public Density stem(PruningTree.Split split, Density left, Density right) {
    double length = split.stemAge() - split.age();
    double[] density = new double[grid.seen];
    double logScale = left.logScale() + right.logScale();
    if (length > 0) {
      int steps = stepsOn(split);
      setStep(length / steps, split.part(), split.age());
      // A slowed state waits longer, so it must split at its slowed rate too.
      multiply(births, left, right, density);
      logScale += normalise(density) - Math.log(length / steps);
      logScale += advance(density, split.part(), split.age(), split.stemAge(), steps);
    } else {
      meter.spend(grid.cost(grid.seen));
      multiply(grid.birthRates, left, right, density);
      logScale += normalise(density);
    }
    double[] averaged = new double[grid.seen];
    grid.average(density, averaged);
    return new Density(averaged, logScale);
  }

  /** For a stem that has a length. */
  int stepsOn(PruningTree.Split split) {
    double rate = Math.max(usualSteps(drift), STEPS_PER_SPLIT * drift.apparentRate(split));
    return pace * (int) Math.ceil((split.stemAge() - split.age()) * rate);
  }

  /** KS in each state. */
  double[] sampledAt(double age, int part) {
    double[] chances = new double[grid.seen];
    times.at(age).of(sampled[part], chances);
    return chances;
  }

  @Override
  public double root(Density left, Density right) {
    double survival = sampled[0][times.size() - 1][grid.root];
    double both = left.values()[grid.root] * right.values()[grid.root];
    return both > 0 && survival > 1e-280
        ? Math.log(both) + left.logScale() + right.logScale() - 2 * Math.log(survival)
        : Double.NEGATIVE_INFINITY;
  }

  private static void multiply(double[] rates, Density left, Density right, double[] result) {
    double[] a = left.values();
    double[] b = right.values();
    for (int i = 0; i < result.length; i++) {
      result[i] = rates[i] * a[i] * b[i];
    }
  }

  /** For steps that lie above the given age. */
  void setStep(double length, int part, double age) {
    double[] longest = longestSteps[part][times.below(age)];
    for (int i = 0; i < events.length; i++) {
      double time = Math.min(length, longest[i]);
      events[i] = time * grid.eventRates[i];
      births[i] = time * grid.birthRates[i];
    }
  }

  /** Carries D back in time, and returns the log of what it was divided by. */
  double advance(double[] density, int part, double from, double to, int steps) {
    double length = (to - from) / steps;
    double logScale = 0;
    hiddenAt(from, part, hiddenAtStart);
    for (int step = 1; step <= steps; step++) {
      hiddenAt(from + (step - 0.5) * length, part, hiddenAtMiddle);
      hiddenAt(from + step * length, part, hiddenAtEnd);
      stepDensity(density);
      double[] spare = hiddenAtStart;
      hiddenAtStart = hiddenAtEnd;
      hiddenAtEnd = spare;
      if (step % 32 == 0 || step == steps) {
        logScale += normalise(density);
      }
    }
    return logScale;
  }

  private void hiddenAt(double age, int part, double[] result) {
    times.at(age).of(sampled[part], result);
    double[] births = this.births;
    for (int i = 0; i < result.length; i++) {
      result[i] = 2 * births[i] * (1 - result[i]);
    }
  }

  /** The compiler vectorises only short loops. */
  private void stepDensity(double[] y) {
    meter.spend(4 * grid.cost(grid.seen));
    double[] q = halfDecay;
    double[] middle = hiddenAtMiddle;
    double[] kept = this.kept;
    double[] sum = this.sum;
    double[] trial = this.trial;
    double[] slope = this.slope;
    for (int i = 0; i < y.length; i++) {
      kept[i] = Math.min(middle[i], events[i]);
    }
    for (int i = 0; i < y.length; i++) {
      q[i] = decay((events[i] - kept[i]) * 0.5);
    }
    drift(y, hiddenAtStart);
    for (int i = 0; i < y.length; i++) {
      trial[i] = q[i] * (y[i] + slope[i] * 0.5);
      sum[i] = q[i] * (y[i] + slope[i] * (1. / 6));
    }
    drift(trial, middle);
    for (int i = 0; i < y.length; i++) {
      trial[i] = q[i] * y[i] + slope[i] * 0.5;
      sum[i] += slope[i] * (1. / 3);
    }
    drift(trial, middle);
    for (int i = 0; i < y.length; i++) {
      trial[i] = q[i] * (q[i] * y[i] + slope[i]);
      sum[i] += slope[i] * (1. / 3);
    }
    drift(trial, hiddenAtEnd);
    for (int i = 0; i < y.length; i++) {
      y[i] = q[i] * sum[i] + slope[i] * (1. / 6);
    }
  }

  /** Sets the slope to what hidden speciations add, beyond what {@link #halfDecay} has of them. */
  private void drift(double[] density, double[] hidden) {
    double[] result = slope;
    double[] kept = this.kept;
    grid.average(density, result);
    for (int i = 0; i < result.length; i++) {
      result[i] = hidden[i] * result[i] - kept[i] * density[i];
    }
  }

  /** Padé's ratio for exp(-x), which vectorises. It suits an x of up to 2.5, either way. */
  static double decay(double x) {
    double even = 120 + 12 * x * x;
    double odd = x * (60 + x * x);
    return (even - odd) / (even + odd);
  }

  /** Divides by the largest value, whose log it returns, and drops what is negative or tiny. */
  static double normalise(double[] values) {
    double largest = Double.MIN_NORMAL;
    for (double value : values) {
      if (value > largest) {
        largest = value;
      }
    }
    double factor = 1 / largest;
    for (int i = 0; i < values.length; i++) {
      double value = values[i] * factor;
      values[i] = value > NEGLIGIBLE ? value : 0;
    }
    return Math.log(largest);
  }
}
