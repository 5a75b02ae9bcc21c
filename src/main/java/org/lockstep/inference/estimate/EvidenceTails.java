package org.lockstep.inference.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Whether the runs of one size can be trusted to know their own error. The evidence is unbiased at
 * any size, but if rare runs carry its mean, both the mean and its standard error come out too low.
 */
public final class EvidenceTails {
  /** The largest sd of the runs' log evidences that counts as light. */
  private static final double LIGHT_SD = 0.6;

  /**
   * The median run should be worth this many particles at its narrowest, or an eighth of them if
   * that is less.
   */
  private static final double LEAST_SIZE = 30;

  /** How many of its own standard errors a standard error is raised by. */
  private static final double CAUTION = 1.3;

  private final double[] logs;
  private final double sizeShortfall;

  public EvidenceTails(List<Replicate> runs) {
    logs = runs.stream().mapToDouble(Replicate::logEvidence).toArray();
    sizeShortfall =
        new Sample(
                runs.stream()
                    .map(Replicate::bottleneck)
                    .filter(Objects::nonNull)
                    .mapToDouble(
                        at -> Math.min(LEAST_SIZE, at.particles() / 8.0) / at.effectiveSampleSize())
                    .toArray())
            .quantile(0.5);
  }

  /** Pooled over the runs. */
  public double logEvidence() {
    return Evidence.pool(logs).log();
  }

  /** Of the log evidence; infinite if a run died. */
  public double sd() {
    return Arrays.stream(logs).allMatch(Double::isFinite)
        ? new Sample(logs).sd()
        : Double.POSITIVE_INFINITY;
  }

  /** The runs agree, and no few particles carry the weight within them. */
  public boolean areLight() {
    return sd() <= LIGHT_SD && sizeShortfall <= 1;
  }

  /** How many times the particles should make them light, if the variance falls in proportion. */
  public double growthNeeded() {
    return Math.max(Math.pow(sd() / (0.75 * LIGHT_SD), 2), 1.5 * sizeShortfall);
  }

  /**
   * Of the pooled log evidence. It is itself an estimate, and a search stops when it is low, so it
   * is raised to keep two of them a cover for the truth.
   */
  public double standardError() {
    return Evidence.pool(logs).standardError() * (1 + CAUTION / Math.sqrt(2.0 * (logs.length - 1)));
  }

  /** Whether these runs, and those of a smaller size, could be estimates of one value. */
  public boolean agreeWith(EvidenceTails smaller) {
    double gap = logEvidence() - smaller.logEvidence();
    // The log of a noisy unbiased estimate is low by about half its variance.
    double bias = smaller.sd() > LIGHT_SD && gap > 0 ? smaller.sd() * smaller.sd() / 2 : 0;
    return !(Math.abs(gap)
        > bias + 3 * Math.hypot(standardError(), smaller.standardError()) + 1e-9);
  }
}
