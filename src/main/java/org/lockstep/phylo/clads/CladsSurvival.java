package org.lockstep.phylo.clads;

import java.util.Arrays;
import org.lockstep.language.term.Extension.Meter;
import org.lockstep.phylo.pruning.TimeGrid;

/**
 * The chance S that a lineage leaves a sampled descendant under ClaDS, by the classical Runge-Kutta
 * method. It slows fast states as {@link CladsPass} does.
 *
 * <pre>
 * S' = -(birth + death) S + birth KS (2 - KS)
 * </pre>
 */
final class CladsSurvival {
  /** The most events that a state may expect in a step. The method is stable up to 2.78. */
  private static final double EVENTS_PER_STEP = 2;

  /** KS at each node of the times. */
  final double[][] table;

  private final FactorGrid grid;

  /** The events and the speciations that each state expects in the current step. */
  private final double[] events;

  private final double[] births;

  CladsSurvival(FactorGrid grid, TimeGrid times, double rho, Meter meter) {
    this.grid = grid;
    table = new double[times.size()][grid.size];
    events = new double[grid.size];
    births = new double[grid.size];
    double[] chances = new double[grid.size];
    double[] sum = new double[grid.size];
    double[] slope = new double[grid.size];
    double[] trial = new double[grid.size];
    Arrays.fill(chances, rho);
    grid.averageSampled(chances, table[0]);
    for (int node = 1; node < times.size(); node++) {
      meter.spend(4 * grid.cost(grid.size));
      setStep(times.age(node) - times.age(node - 1));
      change(chances, sum);
      add(chances, 0.5, sum, trial);
      change(trial, slope);
      add(sum, 2, slope, sum);
      add(chances, 0.5, slope, trial);
      change(trial, slope);
      add(sum, 2, slope, sum);
      add(chances, 1, slope, trial);
      change(trial, slope);
      for (int i = 0; i < chances.length; i++) {
        double chance = chances[i] + (sum[i] + slope[i]) / 6;
        chances[i] = chance > 1 ? 1 : chance > 0 ? chance : 0;
      }
      grid.averageSampled(chances, table[node]);
    }
  }

  private void setStep(double length) {
    for (int i = 0; i < events.length; i++) {
      double rate = grid.eventRates[i];
      double time = rate * length > EVENTS_PER_STEP ? EVENTS_PER_STEP / rate : length;
      events[i] = time * rate;
      births[i] = time * grid.birthRates[i];
    }
  }

  private void change(double[] chances, double[] result) {
    grid.averageSampled(chances, result);
    for (int i = 0; i < result.length; i++) {
      result[i] = births[i] * result[i] * (2 - result[i]) - events[i] * chances[i];
    }
  }

  private static void add(double[] a, double factor, double[] b, double[] result) {
    for (int i = 0; i < result.length; i++) {
      result[i] = a[i] + factor * b[i];
    }
  }
}
