package org.lockstep.phylo.pruning;

/**
 * What is left, at the end of a time step, of a density that shrinks by exp(-x) over it. Ratios of
 * polynomials stand for the exponentials: they vectorise, and have the right limits for a large x.
 */
public final class StepDecay {
  private StepDecay() {}

  /** (exp(x) - 1 - x) / x². */
  public static double series(double x) {
    return 1. / 2 + x * (1. / 6 + x * (1. / 24 + x * (1. / 120 + x * (1. / 720))));
  }

  /** Of what was there at the start: exp(-x). */
  public static double ofStart(double x, double series) {
    return 1 / (1 + x * (1 + x * series));
  }

  /** Of an inflow that falls evenly from 1 to 0 during the step. */
  public static double ofFalling(double series, double ofStart) {
    return series * ofStart;
  }

  /** Of an inflow that rises evenly from 0 to 1. */
  public static double ofRising(double x, double series, double ofStart) {
    return (1 + (x - 1) * series) * ofStart;
  }

  /**
   * The chance that what an inflow left came with its rising part, if the inflow runs evenly from
   * {@code first} to {@code last}.
   */
  public static double shareOfLast(double x, double first, double last) {
    double series = series(x);
    double rising = last * ofRising(x, series, 1);
    return rising / (rising + first * ofFalling(series, 1));
  }

  /** The age of an event that came with the older or the younger end's part of an inflow. */
  public static double ageOfEvent(double older, double younger, boolean early, double uniform) {
    double share = Math.sqrt(uniform);
    return younger + (older - younger) * (early ? share : 1 - share);
  }
}
