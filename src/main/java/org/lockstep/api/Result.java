package org.lockstep.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Chains;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.estimate.Mixing;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.study.report.RunReport;
import org.lockstep.study.report.TreeSection;
import org.lockstep.support.TextFiles;

/** What a run found. */
public final class Result {
  /** The posterior of one numeric or Boolean quantity. A Boolean counts as 0 or 1. */
  public static final class Marginal {
    private final org.lockstep.inference.estimate.Marginal summary;
    private final @Nullable Mixing mixing;

    private Marginal(org.lockstep.inference.estimate.Marginal summary, @Nullable Mixing mixing) {
      this.summary = summary;
      this.mixing = mixing;
    }

    /** For a Boolean, its probability. */
    public double mean() {
      return summary.mean();
    }

    /** The standard deviation. */
    public double sd() {
      return summary.sd();
    }

    /** The value below which the share {@code p} of the posterior lies, for p from 0 to 1. */
    public double quantile(double p) {
      if (!(p >= 0 && p <= 1)) {
        throw new IllegalArgumentException("p must be from 0 to 1");
      }
      return summary.points().quantile(p);
    }

    /** The effective sample size of the chains; only PMMH and MCMC have one. */
    public OptionalDouble effectiveSampleSize() {
      return mixing == null
          ? OptionalDouble.empty()
          : OptionalDouble.of(mixing.effectiveSampleSize());
    }

    /**
     * As {@link #effectiveSampleSize}, for the 5% and 95% quantiles. NaN if either is the largest
     * draw.
     */
    public OptionalDouble tailEffectiveSampleSize() {
      return mixing == null ? OptionalDouble.empty() : OptionalDouble.of(mixing.tailSize());
    }

    /** Split R-hat; only PMMH and MCMC have one. */
    public OptionalDouble rHat() {
      return mixing == null ? OptionalDouble.empty() : OptionalDouble.of(mixing.rHat());
    }
  }

  /**
   * One posterior draw.
   *
   * @param run its replicate or chain, from 1
   * @param logWeight its replicate's log evidence, or 0 for a chain
   * @param values a returned record's fields, or {@code "value"}, as doubles, Booleans, strings,
   *     lists and maps. A chain gives the quantities of {@link #posterior}, as doubles.
   */
  public record Draw(int run, double logWeight, Map<String, Object> values) {}

  private final RunReport report;
  private final Estimate estimate;
  private final @Nullable List<Draw> draws;

  Result(RunReport report, @Nullable List<Draw> draws) {
    this.report = report;
    this.estimate = report.findings().estimate();
    this.draws = draws;
  }

  /** The seed that repeats this run. */
  public long seed() {
    return report.seed();
  }

  /** The log of the mean evidence over the replicates. PMMH and MCMC give none. */
  public OptionalDouble logEvidence() {
    return known(estimate.evidence().log());
  }

  /** That of {@link #logEvidence}, if there are several replicates or a precision was asked for. */
  public OptionalDouble standardError() {
    return known(estimate.evidence().standardError());
  }

  /** Whether {@link Options#precision} was set and reached. */
  public boolean precisionReached() {
    return estimate.precisionReached();
  }

  private static OptionalDouble known(double figure) {
    return Double.isNaN(figure) ? OptionalDouble.empty() : OptionalDouble.of(figure);
  }

  /** Each replicate's log evidence, which is {@code -inf} if all its particles died. */
  public List<Double> logEvidences() {
    return estimate.chains().isPresent()
        ? List.of()
        : estimate.replicates().stream().map(Replicate::logEvidence).toList();
  }

  /** The share of proposals that the chains accepted after warm-up. */
  public OptionalDouble acceptanceRate() {
    return known(estimate.chains().map(Chains::acceptanceRate).orElse(Double.NaN));
  }

  /**
   * By name: the numeric and Boolean fields of a returned record, or {@code "value"} for a plain
   * result. Those inside lists and records are {@code p[0]} and {@code inner.both}. PMMH and MCMC
   * add each inferred input.
   */
  public Map<String, Marginal> posterior() {
    Map<String, Marginal> posterior = new LinkedHashMap<>();
    estimate
        .posterior()
        .numbers()
        .forEach(
            (name, marginal) ->
                posterior.put(
                    name,
                    new Marginal(
                        marginal,
                        estimate.chains().map(chains -> chains.mixing(name)).orElse(null))));
    return posterior;
  }

  /**
   * For each string in the result, by name, the probability of each of its values, the likeliest
   * first.
   */
  public Map<String, Map<String, Double>> probabilities() {
    Map<String, Map<String, Double>> all = new LinkedHashMap<>();
    estimate
        .posterior()
        .strings()
        .forEach((name, text) -> all.put(name, new LinkedHashMap<>(text.probabilities())));
    return all;
  }

  /**
   * The draws, in the order in which they were made.
   *
   * @throws IllegalStateException unless {@link Options#keepDraws} was set
   */
  public List<Draw> draws() {
    if (draws == null) {
      throw new IllegalStateException("the draws were not kept; set Options.keepDraws");
    }
    return Collections.unmodifiableList(draws);
  }

  /** Reasons to doubt the figures, such as a collapsed effective sample size. Show them. */
  public List<String> warnings() {
    return List.copyOf(report.warnings());
  }

  /** What {@code lockstep run} prints. */
  public String text() {
    return report.text();
  }

  /** What {@code lockstep run --json} prints. */
  public String json() {
    return report.json();
  }

  /**
   * Writes an HTML report, and each figure beside it as SVG. If the model returns a tree, its
   * summary is written there too, as NEXUS. Returns the files written.
   */
  public List<Path> writeReport(Path file) {
    return LockstepException.translating(
        () -> {
          List<Path> written =
              new ArrayList<>(report.page().save(file, TextFiles.stem(file) + "-"));
          summaryTree()
              .ifPresent(
                  nexus -> {
                    written.add(file.resolveSibling(TextFiles.stem(file) + "-summary-tree.nex"));
                    TextFiles.write(written.get(written.size() - 1), nexus);
                  });
          return written;
        });
  }

  /**
   * If the model returns a tree: the maximum-credibility tree as NEXUS, with its clades' chances
   * and intervals on its ages.
   */
  public Optional<String> summaryTree() {
    return Optional.ofNullable(report.trees()).map(TreeSection::nexus);
  }
}
