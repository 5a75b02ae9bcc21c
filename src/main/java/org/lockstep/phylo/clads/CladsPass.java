package org.lockstep.phylo.clads;

import java.util.Arrays;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.phylo.pruning.PruningTree;
import org.lockstep.phylo.pruning.Stencil;
import org.lockstep.phylo.pruning.TimeGrid;

/**
 * One solve of the ClaDS equations by the classical Runge-Kutta method. S is the chance that a
 * lineage leaves a sampled descendant, and D the density of the clade that it is seen to leave.
 *
 * <pre>
 * S' = -(birth + death) S + birth KS (2 - KS)
 * D' = -(birth + death) D + 2 birth (1 - KS) KD
 * </pre>
 *
 * <p>A state that is too fast for a time step has its clock slowed: its birth and death rates
 * shrink together. It keeps its chances of what happens next, and only waits longer for it. So the
 * solution is stable, and is the likelihood of a process that differs only in those short waits.
 */
final class CladsPass implements PruningTree.Pass<CladsPass.Density> {
  /** The most events that a state may expect in a step. The method is stable up to 2.78. */
  private static final double EVENTS_PER_STEP = 2;

  /** At a pace of 1, the steps in the time that a lineage of a clade takes to split. */
  private static final double STEPS_PER_SPLIT = 1.5;

  private static final double NEGLIGIBLE = 1e-140;

  /** KD in each state, which is {@code values * exp(logScale)}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Density(double[] values, double logScale) {}

  private interface Equation {
    /** The change over a whole step, at the slope of {@code y} at stage 0, 1, 2 or 3. */
    void change(int stage, double[] y, double[] result);
  }

  private final CladsProcess drift;
  private final FactorGrid grid;
  private final double pace;
  private final Meter meter;
  private final double stepsPerTime;
  final TimeGrid times;

  /** By the part of the tree, KS at each node of {@link #times}. */
  private final double[][][] sampled;

  /** KD for a tip, likewise. */
  private final double[][][] tips;

  private final double[][] tipLogScales;

  /** The events and the speciations that each state expects in the current step. */
  final double[] events;

  final double[] births;

  /** KS at the start, the middle and the end of the current step. */
  private double[] sampledAtStart;

  private final double[] sampledAtMiddle;
  private double[] sampledAtEnd;
  private final double[] slope;
  private final double[] slopes;
  private final double[] trial;

  /** Doubling the pace halves every time step. */
  CladsPass(CladsProcess drift, FactorGrid grid, double pace, Meter meter) {
    this.drift = drift;
    this.grid = grid;
    this.pace = pace;
    this.meter = meter;
    events = new double[grid.size];
    births = new double[grid.size];
    sampledAtStart = new double[grid.size];
    sampledAtMiddle = new double[grid.size];
    sampledAtEnd = new double[grid.size];
    slope = new double[grid.size];
    slopes = new double[grid.size];
    trial = new double[grid.size];

    double usual = usualSteps(drift);
    stepsPerTime = pace * usual;
    times = new TimeGrid(drift.tree().age(), 0.1 / usual, 0.3 / pace, 1 / stepsPerTime);
    int parts = drift.tree().parts();
    sampled = new double[parts][times.size()][grid.size];
    tips = new double[parts][times.size()][grid.size];
    tipLogScales = new double[parts][times.size()];
    for (int part = 0; part < parts; part++) {
      tabulateSampled(drift.tree().sampling(part, drift.rho()), sampled[part]);
      tabulateTips(part);
    }
  }

  private static double usualSteps(CladsProcess drift) {
    return STEPS_PER_SPLIT * drift.apparentRate(drift.tree().root());
  }

  /** The least pace at which a state with this rate of events is never slowed. */
  static double paceFor(double eventRate, CladsProcess drift) {
    return eventRate / EVENTS_PER_STEP / usualSteps(drift);
  }

  private void tabulateSampled(double rho, double[][] table) {
    double[] chances = new double[grid.size];
    Arrays.fill(chances, rho);
    grid.averageSampled(chances, table[0]);
    Equation equation = this::changeOfSampled;
    for (int node = 1; node < times.size(); node++) {
      setStep(times.age(node) - times.age(node - 1));
      rungeKutta(equation, chances);
      for (int i = 0; i < chances.length; i++) {
        chances[i] = chances[i] > 1 ? 1 : chances[i] > 0 ? chances[i] : 0;
      }
      grid.averageSampled(chances, table[node]);
    }
  }

  private void tabulateTips(int part) {
    double[] density = new double[grid.size];
    Arrays.fill(density, 1);
    tipLogScales[part][0] = Math.log(drift.tree().sampling(part, drift.rho()));
    grid.average(density, tips[part][0]);
    for (int node = 1; node < times.size(); node++) {
      setStep(times.age(node) - times.age(node - 1));
      tipLogScales[part][node] =
          tipLogScales[part][node - 1]
              + advance(density, part, times.age(node - 1), times.age(node), 1);
      grid.average(density, tips[part][node]);
    }
  }

  @Override
  public Density tip(double age, int part) {
    Stencil stencil = times.at(age);
    double[] values = new double[grid.size];
    stencil.of(tips[part], values);
    return new Density(values, stencil.of(tipLogScales[part]) + normalise(values));
  }

  @Override
  public Density stem(PruningTree.Split split, Density left, Density right) {
    double length = split.stemAge() - split.age();
    double[] density = new double[grid.size];
    double logScale = left.logScale() + right.logScale();
    if (length > 0) {
      int steps = stepsOn(split);
      setStep(length / steps);
      // A slowed state waits longer, so it must split at its slowed rate too.
      multiply(births, left, right, density);
      logScale += normalise(density) - Math.log(length / steps);
      logScale += advance(density, split.part(), split.age(), split.stemAge(), steps);
    } else {
      meter.spend(grid.cost());
      multiply(grid.birthRates, left, right, density);
      logScale += normalise(density);
    }
    double[] averaged = new double[grid.size];
    grid.average(density, averaged);
    return new Density(averaged, logScale);
  }

  /** For a stem that has a length. */
  int stepsOn(PruningTree.Split split) {
    double length = split.stemAge() - split.age();
    double ownSteps = pace * STEPS_PER_SPLIT * drift.apparentRate(split);
    return (int) Math.ceil(length * Math.max(stepsPerTime, ownSteps) + pace / 2);
  }

  /** KS in each state. */
  double[] sampledAt(double age, int part) {
    double[] chances = new double[grid.size];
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

  void setStep(double length) {
    for (int i = 0; i < events.length; i++) {
      double rate = grid.eventRates[i];
      double time = rate * length > EVENTS_PER_STEP ? EVENTS_PER_STEP / rate : length;
      events[i] = time * rate;
      births[i] = time * grid.birthRates[i];
    }
  }

  /** Carries D back in time, and returns the log of what it was divided by. */
  double advance(double[] density, int part, double from, double to, int steps) {
    double length = (to - from) / steps;
    double logScale = 0;
    Equation equation = this::changeOfDensity;
    times.at(from).of(sampled[part], sampledAtStart);
    for (int step = 1; step <= steps; step++) {
      times.at(from + (step - 0.5) * length).of(sampled[part], sampledAtMiddle);
      times.at(from + step * length).of(sampled[part], sampledAtEnd);
      rungeKutta(equation, density);
      double[] spare = sampledAtStart;
      sampledAtStart = sampledAtEnd;
      sampledAtEnd = spare;
      if (step % 32 == 0 || step == steps) {
        logScale += normalise(density);
      }
    }
    return logScale;
  }

  private void changeOfSampled(int stage, double[] chances, double[] result) {
    grid.averageSampled(chances, result);
    for (int i = 0; i < result.length; i++) {
      result[i] = births[i] * result[i] * (2 - result[i]) - events[i] * chances[i];
    }
  }

  private void changeOfDensity(int stage, double[] density, double[] result) {
    double[] side = stage == 0 ? sampledAtStart : stage == 3 ? sampledAtEnd : sampledAtMiddle;
    grid.average(density, result);
    for (int i = 0; i < result.length; i++) {
      result[i] = 2 * births[i] * (1 - side[i]) * result[i] - events[i] * density[i];
    }
  }

  private void rungeKutta(Equation equation, double[] y) {
    meter.spend(4 * grid.cost());
    equation.change(0, y, slopes);
    add(y, 0.5, slopes, trial);
    equation.change(1, trial, slope);
    add(slopes, 2, slope, slopes);
    add(y, 0.5, slope, trial);
    equation.change(2, trial, slope);
    add(slopes, 2, slope, slopes);
    add(y, 1, slope, trial);
    equation.change(3, trial, slope);
    add(slopes, 1, slope, slopes);
    add(y, 1.0 / 6, slopes, y);
  }

  private static void add(double[] a, double factor, double[] b, double[] result) {
    for (int i = 0; i < result.length; i++) {
      result[i] = a[i] + factor * b[i];
    }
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
