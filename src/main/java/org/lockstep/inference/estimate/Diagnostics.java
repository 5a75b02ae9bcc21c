package org.lockstep.inference.estimate;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.lockstep.support.Words;

/** The reasons to doubt an estimate that its runs reveal. */
record Diagnostics(Estimate estimate) {
  /** The effective sample size has collapsed below this share of the particles. */
  private static final double COLLAPSED_SHARE = 0.01;

  /** However few the particles, it has collapsed when one of them holds nearly all the weight. */
  private static final double COLLAPSED_SIZE = 1.5;

  /** Draws are thinned out below this worth, or below a tenth of their number if that is less. */
  private static final double LEAST_WORTH = 50;

  /** However few the draws, one or two values are no posterior. */
  private static final double COLLAPSED_WORTH = 2.5;

  /** Above this sd of the log evidence, rare runs carry its mean. */
  private static final double HEAVY_SD = 1;

  private static final double LARGEST_NUMERICAL_ERROR = 0.1;

  List<String> warnings() {
    if (!estimate.failures().isEmpty()) {
      return List.of(
          estimate.failures().size()
              + " of "
              + Words.count(estimate.replicates().size(), "run")
              + (estimate.replicates().size() == 1
                  ? " failed: "
                  : " failed. Runs that finish are then no fair sample, so nothing is pooled. The first failure was ")
              + estimate.failures().get(0));
    }
    Posterior posterior = estimate.posterior();
    return Stream.of(
            collapse().stream(),
            deaths().stream(),
            heavyTail().stream(),
            numericalError().stream(),
            estimate.chains().stream().flatMap(chains -> chains.warnings(posterior).stream()),
            partial(posterior).stream(),
            thinnedOut(posterior).stream(),
            omitted(posterior).stream())
        .flatMap(warnings -> warnings)
        .toList();
  }

  /** A search for a precision judges the runs as a whole, and one narrow run does not undo that. */
  private Optional<String> collapse() {
    return estimate
        .bottleneck()
        .filter(
            at ->
                !estimate.precisionReached()
                    && at.particles() > 2
                    && at.effectiveSampleSize()
                        < Math.max(COLLAPSED_SIZE, COLLAPSED_SHARE * at.particles()))
        .map(
            at ->
                String.format(
                    Locale.ROOT,
                    "%s: the effective sample size collapsed to %.1f of %d particles, so the estimates may be far off%s",
                    at.place(),
                    at.effectiveSampleSize(),
                    at.particles(),
                    estimate.precisions().isEmpty() ? "; raise --particles" : ""));
  }

  private Optional<String> deaths() {
    List<Replicate> dead = estimate.replicates().stream().filter(Replicate::allDied).toList();
    return dead.stream()
        .reduce((first, later) -> later)
        .map(
            last ->
                (last.bottleneck() == null ? "" : last.bottleneck().place() + ": ")
                    + "all particles died in "
                    + dead.size()
                    + " of "
                    + Words.count(estimate.replicates().size(), "replicate")
                    + (dead.size() == 1 ? ", which counts" : ", which count")
                    + " as zero evidence");
  }

  private Optional<String> heavyTail() {
    Sample runs = estimate.runs();
    double sd = new Sample(runs.values().filter(Double::isFinite).toArray()).sd();
    return estimate.precisions().isEmpty() && sd > HEAVY_SD
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "the log evidence has sd %.1f over the runs, and %d of them are worth %.1f. The pooled value is then often too low, and its standard error too small; raise --particles, or use --precision",
                sd,
                runs.size(),
                estimate.effectiveRuns()))
        : Optional.empty();
  }

  private Optional<String> numericalError() {
    return estimate.numericalError() > LARGEST_NUMERICAL_ERROR
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "a finer grid changes the log likelihood by about %.2f, so the estimates may be off by as much",
                estimate.numericalError()))
        : Optional.empty();
  }

  private static Optional<String> partial(Posterior posterior) {
    Map<String, Double> shares = posterior.each(Marginal::share, Categories::share);
    shares.values().removeIf(share -> share >= 1 - 1e-9);
    return lowest(shares)
        .map(
            share ->
                String.format(
                    Locale.ROOT,
                    "only some draws have a value for %s (with probability %s%.3g); the summary covers those draws",
                    Words.quoted(shares.keySet()),
                    shares.size() > 1 ? "down to " : "",
                    share));
  }

  private Optional<String> thinnedOut(Posterior posterior) {
    double draws =
        estimate.replicates().stream()
            .map(Replicate::bottleneck)
            .filter(Objects::nonNull)
            .mapToDouble(Replicate.Bottleneck::particles)
            .sum();
    Map<String, Double> shares = posterior.each(Marginal::share, Categories::share);
    Map<String, Double> worths = posterior.each(Marginal::worth, Categories::worth);
    worths
        .entrySet()
        .removeIf(
            entry ->
                !(entry.getValue()
                    < Math.max(
                        COLLAPSED_WORTH,
                        Math.min(
                            LEAST_WORTH, draws * shares.getOrDefault(entry.getKey(), 1.0) / 10))));
    return lowest(worths)
        .map(
            worth ->
                String.format(
                    Locale.ROOT,
                    "the draws of %s descend from so few ancestors that they are worth %s %.1f different values, so the summary is %s. %s",
                    Words.quoted(worths.keySet()),
                    worths.size() > 1 ? "as few as" : "only",
                    worth,
                    worth < COLLAPSED_WORTH ? "not to be trusted" : "rough",
                    estimate.precisions().isEmpty()
                        ? "Raise --particles or --replicates, or use --precision or --method mcmc"
                        : estimate.precisionReached()
                            ? "Ask for a finer --precision"
                            : "The precision was not reached"));
  }

  private static Optional<String> omitted(Posterior posterior) {
    return posterior.omitted().isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the summary leaves out all or part of "
                + Words.quoted(posterior.omitted())
                + ", which is too large, too deep, or not made of numbers, Booleans and strings; --samples FILE.jsonl writes whole values");
  }

  private static Optional<Double> lowest(Map<String, Double> figures) {
    return figures.values().stream().min(Comparator.naturalOrder());
  }
}
