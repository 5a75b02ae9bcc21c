package org.lockstep.inference.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.lockstep.support.Words;

/** The traces of chains that sample one posterior, judged together. */
public final class Chains {
  /** Vehtari et al. (2021) ask for at most 1.01 and at least 400; these only flag clear trouble. */
  private static final double HIGHEST_R_HAT = 1.05;

  private static final double LOWEST_ESS = 100;

  /** Doucet et al. (2015) find a noise of 1.0 to 1.7 the most efficient. */
  private static final double BEST_NOISE = 1.2;

  private static final double HIGHEST_NOISE = 1.7;
  private static final double LOWEST_NOISE = 0.5;

  private static final int RANK_BINS = 20;

  /** In a shorter chain, a draw that mixes well may keep its value by chance. */
  private static final int FEWEST_TO_SETTLE = 100;

  /** Chains that have mixed differ by less than this in the probability of a string. */
  private static final double WIDEST_GAP = 0.25;

  private final List<Replicate> chains;
  private final List<ChainTrace> traces;
  private final Map<String, Mixing> mixing = new HashMap<>();

  /** Chains that an earlier release stored have no traces. */
  Chains(List<Replicate> chains) {
    this.chains = chains;
    this.traces = chains.stream().map(Replicate::trace).filter(Objects::nonNull).toList();
  }

  /** By chain and iteration. */
  public double[][] draws(String name) {
    return traces.stream()
        .map(
            trace ->
                trace
                    .draws()
                    .getOrDefault(
                        name,
                        DoubleStream.generate(() -> Double.NaN).limit(trace.length()).toArray()))
        .toArray(double[][]::new);
  }

  public synchronized Mixing mixing(String name) {
    return mixing.computeIfAbsent(
        name,
        key ->
            traces.size() == chains.size()
                ? Mixing.of(draws(name))
                : Mixing.ofMoments(
                    chains.stream()
                        .map(chain -> chain.posterior().numbers().get(name))
                        .filter(Objects::nonNull)
                        .toList()));
  }

  /**
   * By chain, the share of its draws in each of some equal bins of rank among all draws. Equal
   * draws are spread evenly over the ranks that they share, so that a count or a Boolean that has
   * mixed is level too.
   */
  public double[][] rankShares(String name) {
    double[][] draws = draws(name);
    double[] sorted = Mixing.pooled(draws).values().toArray();
    Map<Double, int[]> ranks = new HashMap<>();
    for (int i = 0; i < sorted.length; i++) {
      int first = i;
      ranks.computeIfAbsent(sorted[i], x -> new int[] {first, 0})[1] = i + 1;
    }
    double[][] shares = new double[draws.length][RANK_BINS];
    for (int chain = 0; chain < draws.length; chain++) {
      List<int[]> own =
          Arrays.stream(draws[chain]).mapToObj(ranks::get).filter(Objects::nonNull).toList();
      for (int[] range : own) {
        double from = (double) RANK_BINS * range[0] / sorted.length;
        double to = (double) RANK_BINS * range[1] / sorted.length;
        for (int bin = (int) from; bin < to; bin++) {
          shares[chain][bin] +=
              (Math.min(to, bin + 1) - Math.max(from, bin)) / (to - from) / own.size();
        }
      }
    }
    return shares;
  }

  private double mean(ToDoubleFunction<ChainTrace> figure) {
    return traces.stream().mapToDouble(figure).average().orElse(Double.NaN);
  }

  public double acceptanceRate() {
    return mean(ChainTrace::acceptanceRate);
  }

  /** The sd of the log likelihood estimate, at the chains' last states. */
  public double noise() {
    return Math.sqrt(mean(trace -> trace.noise() * trace.noise()));
  }

  /** The variance of the log estimate falls as one over the particles. */
  public String advice() {
    double noise = noise();
    if (Double.isInfinite(noise)) {
      return "all particles die in some runs at the chains' last states; raise --particles";
    } else if (noise == 0) {
      return "the likelihood is exact at the chains' last states, so --particles 1 may be enough";
    }
    int particles = traces.get(0).particles();
    long wanted = (long) Math.ceil(particles * Math.pow(noise / BEST_NOISE, 2));
    return String.format(
            Locale.ROOT,
            "the log likelihood estimate has sd %.2f, and about %.1f is the most efficient; ",
            noise,
            BEST_NOISE)
        + (noise > HIGHEST_NOISE
            ? "raise --particles to about " + wanted
            : noise < LOWEST_NOISE && wanted < particles
                ? "about " + Words.count(wanted, "particle") + " would be quicker"
                : "the particle count suits it");
  }

  List<String> warnings(Posterior posterior) {
    List<String> warnings = new ArrayList<>();
    if (acceptanceRate() == 0) {
      warnings.add(
          "no proposal was accepted after warm-up, so the draws say nothing of the posterior");
    }
    // Data often fix a tree's topology, and its ages show whether it moves.
    List<String> stuck =
        chains.stream()
            .flatMap(Chains::neverMoved)
            .filter(name -> !name.matches("(.*\\.)?topology"))
            .distinct()
            .toList();
    if (!stuck.isEmpty()) {
      warnings.add(
          Words.quoted(stuck)
              + " never moved in a chain after warm-up. Unless the data leave just one value, the chain is stuck and its summaries are wrong; raise --iterations, or use --precision in place of the chains");
    }
    warnings.addAll(stuckDraws());
    warnings.addAll(unmixed(posterior));
    List<String> disputed =
        posterior.strings().entrySet().stream()
            .filter(
                entry ->
                    entry.getValue().probabilities().keySet().stream()
                        .anyMatch(text -> gap(entry.getKey(), text) > WIDEST_GAP))
            .map(Map.Entry::getKey)
            .toList();
    if (!disputed.isEmpty()) {
      warnings.add(
          "the chains disagree on the probabilities of "
              + Words.quoted(disputed)
              + ", so they are unreliable; raise --iterations and --warmup");
    }
    if (traces.stream()
        .anyMatch(trace -> !trace.draws().isEmpty() && trace.length() < Mixing.FEWEST_ITERATIONS)) {
      warnings.add("the chains are too short to judge; raise --iterations");
    }
    if (noise() > HIGHEST_NOISE) {
      warnings.add(advice());
    }
    traces.stream()
        .filter(trace -> trace.capped() > 0)
        .reduce((first, later) -> later)
        .ifPresent(
            last ->
                warnings.add(
                    Words.count(
                            traces.stream().mapToLong(ChainTrace::capped).sum(),
                            "proposal reached a limit and was",
                            "proposals reached a limit and were")
                        + " rejected, so the posterior leaves out such values. The last was "
                        + last.lastCap()));
    if (mean(ChainTrace::beyondPrecision) > 0.01) {
      warnings.add(
          Math.round(100 * mean(ChainTrace::beyondPrecision))
              + "% of the proposals lay closer to the edge of a prior than a number can say, and were rejected; use a prior with less weight there");
    }
    return warnings;
  }

  /** If the data fixed a draw, every chain would settle on the same value. */
  private List<String> stuckDraws() {
    Map<String, Set<String>> values = new LinkedHashMap<>();
    traces.stream()
        .filter(trace -> trace.length() >= FEWEST_TO_SETTLE)
        .forEach(
            trace ->
                trace
                    .settled()
                    .forEach(
                        (draw, value) ->
                            values.computeIfAbsent(draw, key -> new HashSet<>()).add(value)));
    return values.entrySet().stream()
        .filter(draw -> draw.getValue().size() > 1)
        .map(draw -> draw.getKey().substring(draw.getKey().indexOf(' ') + 1))
        .distinct()
        .limit(Words.MOST_NAMED)
        .map(
            place ->
                place
                    + ": this discrete draw is stuck, at different values in different chains. The summaries may be wrong even where the chains agree; use --method tempered, or sum the draw out")
        .toList();
  }

  private static Stream<String> neverMoved(Replicate chain) {
    ChainTrace trace = chain.trace();
    return trace == null
        ? Stream.empty()
        : trace.inputs().stream()
            .filter(
                name -> {
                  double[] numbers = trace.draws().get(name);
                  Categories strings = chain.posterior().strings().get(name);
                  return numbers != null
                      ? Arrays.stream(numbers).allMatch(x -> x == numbers[0])
                      : strings != null && strings.probabilities().size() == 1;
                });
  }

  /** How far apart the chains put the probability that a string has some value. */
  private double gap(String name, String text) {
    DoubleSummaryStatistics probabilities =
        chains.stream()
            .map(chain -> chain.posterior().strings().get(name))
            .filter(Objects::nonNull)
            .mapToDouble(strings -> strings.probabilities().getOrDefault(text, 0.0))
            .summaryStatistics();
    return probabilities.getMax() - probabilities.getMin();
  }

  private List<String> unmixed(Posterior posterior) {
    List<String> names =
        posterior.numbers().keySet().stream()
            .filter(
                name ->
                    mixing(name).rHat() > HIGHEST_R_HAT
                        || mixing(name).effectiveSampleSize() < LOWEST_ESS
                        || mixing(name).tailSize() < LOWEST_ESS)
            .toList();
    List<String> warnings = new ArrayList<>();
    for (String name : names.subList(0, Math.min(names.size(), Words.MOST_NAMED))) {
      double size = mixing(name).effectiveSampleSize();
      double tail = mixing(name).tailSize();
      warnings.add(
          String.format(
              Locale.ROOT,
              "'%s' has R-hat %.2f%s%s, so its summary is unreliable; raise --iterations and --warmup",
              name,
              mixing(name).rHat(),
              Double.isNaN(size) ? "" : " and an effective sample size of " + Math.round(size),
              tail < Math.min(size, LOWEST_ESS) ? " (" + Math.round(tail) + " in the tails)" : ""));
    }
    if (names.size() > warnings.size()) {
      List<String> rest = names.subList(warnings.size(), names.size());
      warnings.add(
          (rest.size() == 1
                  ? "the summary of %s is unreliable too"
                  : "the summaries of %s are unreliable too")
              .formatted(Words.quoted(rest)));
    }
    return warnings;
  }
}
