package org.lockstep.phylo.process;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lockstep.language.term.Extension.Meter;

/** A process solved from the present to the root, for one sampling, as one epoch after another. */
final class Timeline {
  /**
   * Over the root's age. With more births, deaths or finds on one lineage, a tree counts as
   * impossible.
   */
  private static final double MOST_EVENTS = 1e10;

  private static final int LEAST_TERMS = 11;

  /** A stiff epoch costs about as much as so many others, and is not tried where fewer remain. */
  private static final int STIFF_COST = 40;

  private static final int MANY_EPOCHS = 600;

  /** Densities that are on their way toward the root, over {@code exp(logScale)}. */
  static final class Lineage {
    final double[] densities;
    double logScale;
    private int epoch;
    private double from;

    private Lineage(double[] densities) {
      this.densities = densities;
    }
  }

  private final List<Epoch> epochs = new ArrayList<>();
  private final double[] ends;
  private final double rootAge;

  /** {@code tolerance} is the error allowed in each epoch, as a share of each density. */
  Timeline(BirthDeath process, double[] sampling, double rootAge, double tolerance, Meter meter) {
    this.rootAge = rootAge;
    Equations equations = new Equations(process, LEAST_TERMS, MOST_EVENTS / rootAge);
    long cost =
        10 + (long) equations.terms * equations.terms * equations.states * equations.states / 12;
    List<BirthDeath.Extinction> culls = process.extinctions();
    double[] sampled = sampling;
    double stiffLength = 0;
    int untilStiff = 0;
    int cull = 0;
    for (double age = 0;
        age < rootAge && equations.fastestTurnover(age) * rootAge <= MOST_EVENTS; ) {
      double limit =
          Math.min(
              equations.smoothUntil(age), cull < culls.size() ? culls.get(cull).age() : rootAge);
      limit = Math.min(limit, rootAge);
      Epoch next;
      if (limit <= age) {
        next = new Epoch.Cull(age, sampled, culls.get(cull++).survival());
      } else if (stiffLength > 0) {
        meter.spend(STIFF_COST * cost);
        StiffEpoch stiff =
            new StiffEpoch(
                equations, age, Math.min(limit, age + stiffLength), sampled, 10 * tolerance);
        stiffLength = stiff.end == limit && stiff.isAccurate() ? stiffLength : stiff.nextLength();
        if (!stiff.isAccurate()) {
          stiffLength = stiffLength * equations.pace(age) < STIFF_COST / 4.0 ? 0 : stiffLength;
          continue;
        }
        next = stiff;
      } else {
        meter.spend(cost);
        next = SeriesEpoch.solve(equations, age, sampled, limit, tolerance);
        double length = next.end - age;
        if (next.end < limit
            && length * MANY_EPOCHS < rootAge - age
            && ++untilStiff % STIFF_COST == 0) {
          stiffLength = STIFF_COST * length;
        }
      }
      epochs.add(next);
      age = next.end;
      sampled = next.sampled(age);
    }
    ends = new double[epochs.size()];
    Arrays.setAll(ends, i -> epochs.get(i).end);
  }

  /** False if its rates were too high to follow. */
  boolean reachesRoot() {
    return ends.length > 0 && ends[ends.length - 1] >= rootAge;
  }

  private int epochAt(double age) {
    int found = Arrays.binarySearch(ends, age);
    return Math.min(found >= 0 ? found + 1 : -found - 1, ends.length - 1);
  }

  double[] sampled(double age) {
    return epochs.get(epochAt(age)).sampled(age);
  }

  /** Takes the densities over, as they are at an age. */
  Lineage begin(double[] densities, double age) {
    Lineage lineage = new Lineage(densities);
    lineage.epoch = epochAt(age);
    lineage.from = epochs.get(lineage.epoch).anchor(densities, age);
    return lineage;
  }

  /**
   * Writes a lineage's densities at an age, which is no younger than the last. Returns the log of
   * what they are divided by.
   */
  double read(Lineage lineage, double age, double[] into) {
    double[] densities = lineage.densities;
    for (; age > ends[lineage.epoch]; lineage.epoch++) {
      lineage.logScale +=
          epochs.get(lineage.epoch).carry(densities, lineage.from, ends[lineage.epoch])
              + rescale(densities);
      lineage.from = ends[lineage.epoch];
    }
    System.arraycopy(densities, 0, into, 0, densities.length);
    double logScale = lineage.logScale + epochs.get(lineage.epoch).carry(into, lineage.from, age);
    for (int i = 0; i < densities.length; i++) {
      into[i] = into[i] > 0 ? into[i] : 0;
    }
    return logScale;
  }

  /** Keeps densities far from overflow, and returns the log of what they were divided by. */
  static double rescale(double[] densities) {
    double largest = 0;
    for (double density : densities) {
      largest = density > largest ? density : largest;
    }
    if (largest < Double.MIN_NORMAL || (largest > 1e-20 && largest < 1e20)) {
      return 0;
    }
    for (int i = 0; i < densities.length; i++) {
      densities[i] /= largest;
    }
    return Math.log(largest);
  }
}
