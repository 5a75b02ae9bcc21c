package org.lockstep.inference.method;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.mcmc.ChainLength;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.Resampler;
import org.lockstep.inference.smc.Resampling;
import org.lockstep.inference.smc.RunLimits;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.support.Problem;

/**
 * How a user asked for a model to be inferred, by flag, config or API. Null leaves the choice to
 * Lockstep. This is the one place that knows the methods, their defaults and what goes with what.
 */
public final class MethodChoices {
  /** Where the inputs that have priors are drawn from. */
  public enum Guiding {
    PRIOR,
    LEARNED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final int PARTICLES = 1000;

  public @Nullable String method;
  public Analysis analysis = Analysis.CONTEXT;
  public @Nullable Integer particles;
  public Resampler resampler = Resampling.DEFAULT.resampler();
  public @Nullable Double essThreshold;
  public RunLimits caps = RunLimits.DEFAULT;
  public @Nullable Guiding guide;
  public @Nullable Double precision;
  public @Nullable Long maxEffort;

  /** The kind of SMC inside a chain. */
  public Method filter = Method.ALIGNED;

  public ChainLength length = ChainLength.DEFAULT;

  public static String[] methods() {
    return Stream.concat(
            Arrays.stream(Method.values()).map(String::valueOf),
            Stream.of(PmmhPlan.PMMH, McmcPlan.MCMC))
        .toArray(String[]::new);
  }

  public static boolean makesChains(@Nullable String method) {
    return PmmhPlan.PMMH.equals(method) || McmcPlan.MCMC.equals(method);
  }

  /** Refuses choices that do not go together. */
  public Plan plan() {
    refuse(maxEffort != null && precision == null, "--max-effort needs --precision");
    refuse(
        filter == Method.TEMPERED,
        "tempering cannot be the filter of a chain; use aligned, alive, unaligned or importance");
    if (makesChains(method)) {
      refuse(precision != null, method + " gives no evidence, so it takes no --precision");
      refuse(
          guide == Guiding.LEARNED,
          method + " moves the inputs itself, so it takes no learned guide");
      return McmcPlan.MCMC.equals(method)
          ? new McmcPlan(analysis, caps, length)
          : new PmmhPlan(settings(filter, Resampling.DEFAULT), length);
    }
    Method smc = method == null ? null : Method.valueOf(method.toUpperCase(Locale.ROOT));
    refuse(
        smc == Method.UNALIGNED && guide == Guiding.LEARNED,
        "a learned guide needs every particle to meet the same barriers; use the method aligned, alive or importance");
    refuse(
        smc == Method.TEMPERED && guide == Guiding.LEARNED,
        "tempering moves the inputs itself, so it takes no learned guide");
    Method usual = Objects.requireNonNullElse(smc, Method.ALIGNED);
    if (precision == null) {
      boolean guided = guide == Guiding.LEARNED;
      return new SmcPlan(
          settings(usual, guided ? Resampling.ADAPTIVE : Resampling.DEFAULT), guided);
    }
    refuse(
        !(precision > 0 && Double.isFinite(precision)),
        "the precision is a standard error above 0, such as 0.1");
    refuse(particles != null, "--precision chooses the particles itself; leave out --particles");
    return new PrecisionPlan(
        precision, maxEffort, smc, guide, settings(usual, Resampling.ADAPTIVE), 0);
  }

  /** Choices that the plan will ignore. */
  public List<String> warnings() {
    if (McmcPlan.MCMC.equals(method)) {
      return particles != null
              || guide != null
              || filter != Method.ALIGNED
              || !resampling(Resampling.DEFAULT).equals(Resampling.DEFAULT)
          ? List.of(
              "mcmc has no particles, so --particles, --filter, --guide, --resampler and --ess-threshold do nothing")
          : List.of();
    }
    return plan().settings().method() == Method.ALIVE
            && !resampling(Resampling.DEFAULT).equals(Resampling.DEFAULT)
        ? List.of(
            "the alive filter draws every ancestor by weight at every barrier, so --resampler and --ess-threshold do nothing")
        : List.of();
  }

  private Settings settings(Method smc, Resampling usual) {
    return new Settings(
        smc, analysis, Objects.requireNonNullElse(particles, PARTICLES), resampling(usual), caps);
  }

  private Resampling resampling(Resampling usual) {
    return new Resampling(
        resampler, Objects.requireNonNullElse(essThreshold, usual.essThreshold()));
  }

  private static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw Problem.input(message);
    }
  }
}
