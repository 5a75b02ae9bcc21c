package org.lockstep.phylo.fit;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.lockstep.inference.estimate.Sample;
import org.lockstep.support.Json;

/**
 * A tree against trees that were simulated from the posterior, with its age and sampling.
 *
 * <p>A tree that passes the size limit is known to have more tips than the real one, and counts so.
 * Gamma and imbalance vary with size, so they are compared among trees of about the real one's
 * size.
 *
 * @param simulated all histories, of which the next three counts gave no tree
 * @param tooLarge those with more than {@code mostTips}
 * @param unfinished those that took too many events, of which nothing is known
 * @param impossible those that the model rules out
 * @param alike how many trees of about that size were found; -1 if release 0.2.0 compared trees of
 *     all sizes
 * @param lineages at evenly spaced times from the root to the present
 */
public record Fit(
    double age,
    int simulated,
    int mostTips,
    int tooLarge,
    int unfinished,
    int impossible,
    int alike,
    Map<Statistic, Check> checks,
    List<Band> lineages) {
  /** The share on each side beyond which a tree is unusual. */
  public static final double TAIL = 0.025;

  /** Trees are alike if one has at most so many times the other's tips. */
  public static final double ALIKE = 1.25;

  /** Fewer trees cannot show where such a tail begins. */
  private static final int FEWEST = 100;

  /** What is compared. */
  public enum Statistic {
    TIPS,
    GAMMA,
    IMBALANCE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Where the real tree stands. */
  public enum Verdict {
    USUAL,
    LOW,
    HIGH,
    NOT_JUDGED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /** The real tree's lineages at one time, and the median and central range of the simulated. */
  public record Band(double observed, double low, double median, double high) {}

  /**
   * One statistic.
   *
   * @param simulated infinite for a number of tips above the limit
   */
  public record Check(double observed, Sample simulated) {
    /** The share of the simulated trees with a lower value. A tie counts half. */
    public double below() {
      return Double.isNaN(observed)
          ? Double.NaN
          : simulated
              .values()
              .map(x -> Math.abs(x - observed) < 1e-9 ? 0.5 : x < observed ? 1 : 0)
              .average()
              .orElse(Double.NaN);
    }
  }

  /** The same, wherever the unfinished trees would have fallen; or else it is not judged. */
  public Verdict verdict(Statistic statistic) {
    Check check = check(statistic);
    double known = check.simulated.size();
    if (known < FEWEST || Double.isNaN(check.observed)) {
      return Verdict.NOT_JUDGED;
    }
    // The trees that are alike come from further simulations, of which as large a share may be
    // unfinished.
    double unknown =
        statistic == Statistic.TIPS || alike < 0
            ? unfinished
            : known * unfinished / Math.max(1, simulated - unfinished);
    Verdict least = side(check.below() * known / (known + unknown));
    Verdict most = side((check.below() * known + unknown) / (known + unknown));
    return least == most ? least : Verdict.NOT_JUDGED;
  }

  /** Whether the real tree is within two standard errors of where a tail begins. */
  public boolean isBorderline(Statistic statistic) {
    Check check = check(statistic);
    double tail = Math.min(check.below(), 1 - check.below());
    return verdict(statistic) != Verdict.NOT_JUDGED
        && Math.abs(tail - TAIL) <= 2 * Math.sqrt(TAIL * (1 - TAIL) / check.simulated.size());
  }

  private static Verdict side(double below) {
    return below < TAIL ? Verdict.LOW : below > 1 - TAIL ? Verdict.HIGH : Verdict.USUAL;
  }

  public Check check(Statistic statistic) {
    return Objects.requireNonNull(checks.get(statistic));
  }

  /** The counts, under their names in JSON. */
  public Map<String, Object> counts() {
    Map<String, Object> counts =
        Json.object(
            "simulated",
            simulated,
            "mostTips",
            mostTips,
            "tooLarge",
            tooLarge,
            "unfinished",
            unfinished,
            "impossible",
            impossible);
    if (alike >= 0) {
      counts.put("alike", alike);
    }
    return counts;
  }

  /** How many simulated trees are within the limits. */
  public int complete() {
    return simulated - tooLarge - unfinished - impossible;
  }

  public List<Statistic> with(Verdict verdict) {
    return Stream.of(Statistic.values()).filter(own -> verdict(own) == verdict).toList();
  }
}
