package org.lockstep.api;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.mcmc.ChainLength;
import org.lockstep.inference.mcmc.Pmmh;
import org.lockstep.inference.method.MethodChoices;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.RunLimits;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.support.Problem;

/**
 * How to run a model. The setters match the flags of {@code lockstep run} and have their defaults.
 * Each returns this object, and throws {@link LockstepException} for a value out of range.
 */
public final class Options {
  /** An inference method. */
  public enum Method {
    /** SMC that resamples at aligned weights. */
    ALIGNED,
    /** SMC that resamples at every weight. */
    UNALIGNED,
    /** Likelihood weighting. */
    IMPORTANCE,
    /** The alive particle filter at aligned weights. */
    ALIVE,
    /** Particle marginal Metropolis-Hastings over the inputs that have a prior and no value. */
    PMMH,
    /** Aligned Metropolis-Hastings over every draw. */
    MCMC,
    /** SMC over whole executions, which raises the power of their weight from 0 to 1. */
    TEMPERED
  }

  /** Where the inputs that have priors are drawn from. */
  public enum Guide {
    /** Their priors. */
    PRIOR,
    /**
     * A density that is fitted to pilot runs. The evidence is far less noisy, but too low if the
     * pilots missed a mode.
     */
    LEARNED
  }

  /** How particles are laid out over actors. The choice never changes a result. */
  public enum Engine {
    /** One actor per particle. */
    ACTORS,
    /** One actor per thread, which is much quicker. */
    BATCHED
  }

  /** An alignment analysis. */
  public enum Analysis {
    /** Tells a function's callers apart. */
    CONTEXT,
    /** The paper's context-free analysis. */
    ZERO_CFA
  }

  /** How ancestors are chosen. */
  public enum Resampler {
    SYSTEMATIC,
    STRATIFIED,
    RESIDUAL,
    MULTINOMIAL
  }

  /** Hears how far a run has come. */
  @FunctionalInterface
  public interface Progress {
    /**
     * Counts replicates, or for PMMH and MCMC the iterations of each chain with the warm-up, or for
     * a precision the percent of the way, which can fall.
     */
    void update(int done, int total);
  }

  final MethodChoices choices = new MethodChoices();
  int replicates = 1;
  int chains = Pmmh.DEFAULT_CHAINS;
  @Nullable Long seed;
  @Nullable Engine engine;
  double timeout = Double.POSITIVE_INFINITY;
  @Nullable Path samples;
  boolean keepDraws;
  Progress progress = (done, total) -> {};
  Consumer<String> status = text -> {};
  Consumer<String> printed = line -> {};
  BooleanSupplier cancelled = () -> false;

  /** All the defaults. */
  public Options() {}

  /** Default: {@link Method#ALIGNED}. */
  public Options method(Method method) {
    choices.method = method.name().toLowerCase(Locale.ROOT);
    return this;
  }

  /** Default: {@link Guide#PRIOR}, or {@link Guide#LEARNED} with a precision. */
  public Options guide(Guide guide) {
    choices.guide = internal(guide, MethodChoices.Guiding.class);
    return this;
  }

  /**
   * Chooses the guide, method, particles and replicates until the log evidence has this standard
   * error. Ask {@link Result#precisionReached} whether it got there.
   */
  public Options precision(double standardError) {
    require(
        standardError > 0 && Double.isFinite(standardError),
        "the precision is a standard error above 0, such as 0.1");
    choices.precision = standardError;
    return this;
  }

  /**
   * With a precision, the most particles over all runs. Default: 20,000,000, or fewer if they are
   * slow.
   */
  public Options maxEffort(long particles) {
    require(particles > 0, "the most effort must be positive");
    choices.maxEffort = particles;
    return this;
  }

  /** Default: {@link Analysis#CONTEXT}. */
  public Options analysis(Analysis analysis) {
    choices.analysis = internal(analysis, org.lockstep.language.analysis.Analysis.class);
    return this;
  }

  /** Default: 1,000. */
  public Options particles(int particles) {
    choices.particles = positive("particles", particles);
    return this;
  }

  /** Independent runs to pool. Default: 1, which is all that PMMH and MCMC take. */
  public Options replicates(int replicates) {
    this.replicates = positive("replicates", replicates);
    return this;
  }

  /** Default: a new one, which {@link Result#seed} gives. */
  public Options seed(long seed) {
    this.seed = seed;
    return this;
  }

  /** Default: {@link Engine#ACTORS}, or {@link Engine#BATCHED} for PMMH and for a precision. */
  public Options engine(Engine engine) {
    this.engine = engine;
    return this;
  }

  /** Default: {@link Resampler#SYSTEMATIC}. */
  public Options resampler(Resampler resampler) {
    choices.resampler = internal(resampler, org.lockstep.inference.smc.Resampler.class);
    return this;
  }

  /**
   * Resample only below this share of the particles, from 0 to 1. Default: 1, always, or 0.5 with a
   * learned guide or a precision.
   */
  public Options essThreshold(double essThreshold) {
    choices.essThreshold =
        LockstepException.translating(() -> new Resampling(choices.resampler, essThreshold))
            .essThreshold();
    return this;
  }

  /** PMMH and MCMC: the draws of each chain, after warm-up. Default: 2,000. */
  public Options iterations(int iterations) {
    choices.length = new ChainLength(positive("iterations", iterations), choices.length.warmup());
    return this;
  }

  /** PMMH and MCMC: the iterations in which the proposal adapts. Default: 1,000. */
  public Options warmup(int warmup) {
    require(warmup >= 0, "warmup cannot be negative");
    choices.length = new ChainLength(choices.length.iterations(), warmup);
    return this;
  }

  /** PMMH and MCMC: default 4. */
  public Options chains(int chains) {
    this.chains = positive("chains", chains);
    return this;
  }

  /** PMMH: the method that estimates the likelihood. Default: {@link Method#ALIGNED}. */
  public Options filter(Method filter) {
    require(
        filter != Method.PMMH && filter != Method.MCMC,
        "the filter must be a method that estimates the evidence, such as aligned or alive");
    choices.filter = internal(filter, org.lockstep.inference.smc.Method.class);
    return this;
  }

  /** The most steps that a particle may take between pauses. Default: 100,000,000. */
  public Options maxSteps(long maxSteps) {
    require(maxSteps > 0, "the most steps must be positive");
    return limit(new Limits(maxSteps, choices.caps.limits().maxDepth()));
  }

  /** The most calls that may wait for a result. Default: 4,000,000. */
  public Options maxDepth(int maxDepth) {
    return limit(new Limits(choices.caps.limits().maxSteps(), positive("maxDepth", maxDepth)));
  }

  private Options limit(Limits limits) {
    choices.caps = new RunLimits(limits, choices.caps.maxBarriers(), choices.caps.maxAttempts());
    return this;
  }

  /** The most pauses in one run. Default: 1,000,000. */
  public Options maxBarriers(int maxBarriers) {
    choices.caps =
        new RunLimits(
            choices.caps.limits(),
            positive("maxBarriers", maxBarriers),
            choices.caps.maxAttempts());
    return this;
  }

  /** The alive filter's most tries for one particle at one barrier. Default: 100,000. */
  public Options maxAttempts(int maxAttempts) {
    choices.caps =
        new RunLimits(
            choices.caps.limits(),
            choices.caps.maxBarriers(),
            positive("maxAttempts", maxAttempts));
    return this;
  }

  /**
   * Fail after this long, with a {@link LockstepException#partialResult}. A search for a precision
   * returns what it has. Default: never.
   */
  public Options timeout(Duration timeout) {
    require(timeout.compareTo(Duration.ZERO) > 0, "the timeout must be positive");
    this.timeout = timeout.getSeconds() + timeout.getNano() / 1e9;
    return this;
  }

  /** Write the draws to this file, as {@code --samples} does. */
  public Options samples(Path samples) {
    this.samples = samples;
    return this;
  }

  /** Keep the draws in memory, for {@link Result#draws}. Default: false. */
  public Options keepDraws(boolean keepDraws) {
    this.keepDraws = keepDraws;
    return this;
  }

  /** Called at the start, and after each replicate or iteration. */
  public Options progress(Progress progress) {
    this.progress = progress;
    return this;
  }

  /** Told in a few words what a guide or a search for a precision is doing. */
  public Options status(Consumer<String> status) {
    this.status = status;
    return this;
  }

  /** Given each line that the model's {@code print} shows. Default: they are dropped. */
  public Options printed(Consumer<String> printed) {
    this.printed = printed;
    return this;
  }

  /** Asked about ten times a second. Once it is true, the run is cancelled. */
  public Options cancelWhen(BooleanSupplier cancelWhen) {
    this.cancelled = cancelWhen;
    return this;
  }

  static int positive(String name, int count) {
    require(count > 0, name + " must be at least 1");
    return count;
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new LockstepException(Problem.input(message));
    }
  }

  /** The internal constant of the same name. */
  static <T extends Enum<T>> T internal(Enum<?> option, Class<T> type) {
    return Enum.valueOf(type, option.name());
  }
}
