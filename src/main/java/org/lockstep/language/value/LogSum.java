package org.lockstep.language.value;

/** The log of a sum, from the logs of its terms. Models and estimates share it. */
public final class LogSum {
  private LogSum() {}

  public static double of(double[] logs) {
    double max = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      max = Math.max(max, log);
    }
    double sum = 0;
    for (double log : logs) {
      sum += Math.exp(log - max);
    }
    return Double.isFinite(max) ? max + Math.log(sum) : max;
  }
}
