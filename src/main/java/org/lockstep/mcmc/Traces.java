package org.lockstep.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.Posterior;
import org.lockstep.inference.Sample;
import org.lockstep.source.LimitReached;

/** What the chains did after warm-up. */
public final class Traces {
  /** Vehtari et al. (2021) ask for at most 1.01 and at least 400; these only flag clear trouble. */
  private static final double HIGHEST_R_HAT = 1.05;

  private static final double LOWEST_ESS = 100;

  /** Doucet et al. (2015) find a noise of 1.0 to 1.7 the most efficient. */
  private static final double BEST_NOISE = 1.2;

  private static final double HIGHEST_NOISE = 1.7;
  private static final double LOWEST_NOISE = 0.5;

  private final int chains;
  private final Length length;
  private final Map<String, double[][]> values = new LinkedHashMap<>();
  private long accepted;
  private long capped;
  private String lastCap = "";
  private long beyondPrecision;
  double noise;

  Traces(int chains, Length length) {
    this.chains = chains;
    this.length = length;
  }

  void add(Draw draw) {
    draw.values()
        .forEach(
            (name, x) ->
                values
                        .computeIfAbsent(name, key -> blank())[draw.chain() - 1][
                        draw.iteration() - 1] =
                    x);
  }

  private double[][] blank() {
    double[][] blank = new double[chains][length.iterations()];
    Arrays.stream(blank).forEach(chain -> Arrays.fill(chain, Double.NaN));
    return blank;
  }

  void count(Point proposal, @Nullable Estimate estimate, boolean wasAccepted) {
    accepted += wasAccepted ? 1 : 0;
    if (estimate != null && estimate.death() instanceof LimitReached reached) {
      capped++;
      lastCap = (reached.position() == null ? "" : reached.position() + ": ") + reached.detail();
    }
    beyondPrecision += Double.isNaN(proposal.logPrior()) ? 1 : 0;
  }

  public int chains() {
    return chains;
  }

  public Length length() {
    return length;
  }

  /** By quantity, chain and iteration. NaN marks a draw that lacks the quantity. */
  public Map<String, double[][]> values() {
    return values;
  }

  private double draws() {
    return (double) chains * length.iterations();
  }

  public double acceptanceRate() {
    return accepted / draws();
  }

  /** The sd of the log likelihood estimate, at the chains' last states. */
  public double noise() {
    return noise;
  }

  public Map<String, Posterior.Marginal> marginals() {
    Map<String, Posterior.Marginal> marginals = new LinkedHashMap<>();
    values.forEach(
        (name, traces) -> {
          Sample all =
              new Sample(
                  Arrays.stream(traces)
                      .flatMapToDouble(Arrays::stream)
                      .filter(x -> !Double.isNaN(x))
                      .toArray());
          marginals.put(
              name, new Posterior.Marginal(all.mean(), all.sd(), all.size() / draws(), all));
        });
    return marginals;
  }

  public Mixing mixing(String name) {
    return Mixing.of(Objects.requireNonNull(values.get(name)));
  }

  /** The variance of the log estimate falls as one over the particles. */
  public String advice(int particles) {
    if (Double.isInfinite(noise)) {
      return "all particles die in some runs at the chains' last states; raise --particles, or use --filter alive";
    } else if (noise == 0) {
      return "the likelihood is exact at the chains' last states, so --particles 1 may be enough";
    }
    String measured =
        String.format(
            Locale.ROOT,
            "the log likelihood estimate has sd %.2f, and about %.1f is the most efficient; ",
            noise,
            BEST_NOISE);
    long wanted = (long) Math.ceil(particles * Math.pow(noise / BEST_NOISE, 2));
    return measured
        + (noise > HIGHEST_NOISE
            ? "raise --particles to about " + wanted
            : noise < LOWEST_NOISE && wanted < particles
                ? "about " + wanted + " particles would be quicker"
                : "the particle count suits it");
  }

  /** Reasons not to trust the draws. */
  public List<String> warnings(int particles) {
    List<String> warnings = new ArrayList<>();
    if (accepted == 0) {
      warnings.add(
          "no proposal was accepted after warm-up, so the draws say nothing of the posterior");
    }
    for (String name : values.keySet()) {
      Mixing mixing = mixing(name);
      if (mixing.rHat() > HIGHEST_R_HAT || mixing.effectiveSampleSize() < LOWEST_ESS) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "'%s' has R-hat %.2f and an effective sample size of %.0f, so its summary is unreliable; raise --iterations and --warmup",
                name,
                mixing.rHat(),
                mixing.effectiveSampleSize()));
      }
    }
    if (length.iterations() < Mixing.FEWEST_ITERATIONS) {
      warnings.add("the chains are too short to judge; raise --iterations");
    }
    if (noise > HIGHEST_NOISE) {
      warnings.add(advice(particles));
    }
    if (capped > 0) {
      warnings.add(
          capped
              + " proposals reached a limit and were rejected, so the posterior leaves out inputs like theirs. The last was "
              + lastCap);
    }
    if (beyondPrecision > 0.01 * draws()) {
      warnings.add(
          beyondPrecision
              + " proposals lay closer to the edge of a prior than a number can say, and were rejected; use a prior with less weight there");
    }
    return warnings;
  }
}
