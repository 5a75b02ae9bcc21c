package org.lockstep.inference.estimate;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The pooled findings of some runs of one model under one method. Every command prints from this.
 *
 * <p>Runs that fail are not a fair sample of all runs, so after any failure nothing is pooled.
 */
public final class Estimate {
  private final List<Replicate> replicates;
  private final List<Checks> checks;
  private final @Nullable Chains chains;
  private final Posterior posterior;

  public Estimate(List<Replicate> replicates) {
    this(replicates, Checks.NONE);
  }

  public Estimate(List<Replicate> replicates, Checks overall) {
    this.replicates = List.copyOf(replicates);
    this.checks =
        Stream.concat(Stream.of(overall), replicates.stream().map(Replicate::checks)).toList();
    boolean pools = !replicates.isEmpty() && failures().isEmpty();
    this.chains =
        pools && Double.isNaN(replicates.get(0).logEvidence()) ? new Chains(this.replicates) : null;
    this.posterior =
        pools
            ? Posterior.pool(
                replicates.stream().map(Replicate::posterior).toList(),
                chains == null ? logs() : new double[replicates.size()])
            : Posterior.NONE;
  }

  public List<Replicate> replicates() {
    return replicates;
  }

  public List<String> failures() {
    return replicates.stream().map(Replicate::failure).filter(Objects::nonNull).toList();
  }

  public List<Replicate> finished() {
    return replicates.stream().filter(run -> run.failure() == null).toList();
  }

  private double[] logs() {
    return finished().stream().mapToDouble(Replicate::logEvidence).toArray();
  }

  /** Those of the replicates, or none if failures would bias them. */
  public Sample logEvidences() {
    return new Sample(failures().isEmpty() ? logs() : new double[0]);
  }

  /** The root mean square error of the replicates' log evidence. */
  public double error(double exact) {
    return Math.sqrt(
        logEvidences().values().map(x -> Math.pow(x - exact, 2)).average().orElse(Double.NaN));
  }

  /**
   * The share of the searches for a precision that have the exact value within two standard errors.
   */
  public double coverage(double exact) {
    return replicates.stream()
        .filter(run -> run.checks().precision() != null && !Double.isNaN(exact))
        .mapToDouble(
            run ->
                Math.abs(run.logEvidence() - exact)
                        <= 2 * Objects.requireNonNull(run.checks().precision()).standardError()
                    ? 1
                    : 0)
        .average()
        .orElse(Double.NaN);
  }

  public double medianSeconds() {
    return new Sample(finished().stream().mapToDouble(Replicate::seconds).toArray()).quantile(0.5);
  }

  /** Those of single SMC runs, of which a search for a precision makes many. */
  public Sample runs() {
    return precisions().isEmpty()
        ? logEvidences()
        : new Sample(
            precisions().stream()
                .flatMap(search -> search.logEvidences().stream())
                .mapToDouble(x -> x)
                .toArray());
  }

  /** How many equal runs the pooled evidence is worth. */
  public double effectiveRuns() {
    return runs().size() == 0 ? Double.NaN : Evidence.effectiveCount(runs().values().toArray());
  }

  /** The standard error counts the numerical error too. */
  public Evidence evidence() {
    if (!failures().isEmpty() || chains != null) {
      return Evidence.NONE;
    }
    Evidence pooled = Evidence.pool(logs());
    List<Checks.Precision> searches = precisions();
    double between = Math.hypot(pooled.standardError(), numericalError());
    double stated =
        Math.sqrt(
                searches.stream().mapToDouble(search -> Math.pow(search.standardError(), 2)).sum())
            / searches.size();
    return new Evidence(
        pooled.log(),
        searches.isEmpty() ? between : searches.size() == 1 ? stated : Math.max(stated, between));
  }

  public double numericalError() {
    return checks.stream().mapToDouble(Checks::numericalError).max().orElseThrow();
  }

  /** Each search for a precision that went into it. */
  public List<Checks.Precision> precisions() {
    return checks.stream().map(Checks::precision).filter(Objects::nonNull).toList();
  }

  /** Whether a precision was asked for, and every search reached it. */
  public boolean precisionReached() {
    return failures().isEmpty()
        && !precisions().isEmpty()
        && precisions().stream().allMatch(Checks.Precision::reached);
  }

  public Posterior posterior() {
    return posterior;
  }

  /** Present if the runs are Markov chains. */
  public Optional<Chains> chains() {
    return Optional.ofNullable(chains);
  }

  /** The smallest effective sample size of any run in which some particles lived. */
  public Optional<Replicate.Bottleneck> bottleneck() {
    return replicates.stream()
        .filter(run -> !run.allDied())
        .map(Replicate::bottleneck)
        .filter(Objects::nonNull)
        .min(Comparator.comparingDouble(Replicate.Bottleneck::effectiveSampleSize));
  }

  /** A quantity's mean in each run, or none if failures would bias them. */
  public Sample runMeans(String name) {
    return new Sample(
        replicates.stream()
            .filter(run -> failures().isEmpty())
            .map(run -> run.posterior().numbers().get(name))
            .filter(Objects::nonNull)
            .mapToDouble(Marginal::mean)
            .toArray());
  }

  public List<String> warnings() {
    return Stream.concat(
            checks.stream().flatMap(found -> found.warnings().stream()),
            new Diagnostics(this).warnings().stream())
        .distinct()
        .toList();
  }

  /** The whole estimate as one replicate of a larger one, which took so long. */
  public Replicate condensed(double seconds) {
    Replicate first = replicates.get(0);
    return new Replicate(
        evidence().log(),
        seconds,
        null,
        posterior,
        first.allDied() && replicates.size() == 1
            ? first.bottleneck()
            : bottleneck().orElse(first.bottleneck()),
        first.trace(),
        checks
            .get(0)
            .warning(
                checks.stream()
                    .skip(1)
                    .flatMap(found -> found.warnings().stream())
                    .distinct()
                    .toList()));
  }
}
