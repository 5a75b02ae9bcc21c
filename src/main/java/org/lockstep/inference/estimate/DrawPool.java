package org.lockstep.inference.estimate;

import java.util.ArrayList;
import java.util.List;

/** The draws of several SMC runs, each of which counts in proportion to its evidence. */
public final class DrawPool<T> {
  private final List<Double> logEvidences = new ArrayList<>();
  private final List<List<T>> runs = new ArrayList<>();

  public void add(double logEvidence, List<T> draws) {
    if (!draws.isEmpty()) {
      logEvidences.add(logEvidence);
      runs.add(draws);
    }
  }

  /** A systematic sample of equally weighted draws, in the order of the runs. */
  public List<T> draws(int most) {
    int count = Math.min(most, runs.stream().mapToInt(List::size).sum());
    double total = Evidence.logSum(logEvidences.stream().mapToDouble(log -> log).toArray());
    List<T> draws = new ArrayList<>();
    double due = 0;
    for (int run = 0; run < runs.size(); run++) {
      double each = count * Math.exp(logEvidences.get(run) - total) / runs.get(run).size();
      for (T draw : runs.get(run)) {
        due += each;
        while (draws.size() + 0.5 < due) {
          draws.add(draw);
        }
      }
    }
    return draws;
  }
}
