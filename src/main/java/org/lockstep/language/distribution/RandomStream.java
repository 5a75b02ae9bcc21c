package org.lockstep.language.distribution;

import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * A stream of random numbers named by a key: SplitMix64 (Steele, Lea and Flood, 2014), which can
 * move to another particle's stream with one assignment.
 */
public final class RandomStream implements UniformRandomProvider {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private final ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(this);
  private final ZigguratSampler.NormalizedGaussian normal =
      ZigguratSampler.NormalizedGaussian.of(this);
  private long state;

  /**
   * The next number, mixed ahead of time. A branch that depends on a draw is then decided sooner.
   */
  private long next;

  public RandomStream(long key) {
    reset(key);
  }

  /** Short enough to type, and to survive any JSON reader. */
  public static long newSeed() {
    return ThreadLocalRandom.current().nextLong(1_000_000_000_000L);
  }

  public void reset(long key) {
    state = key;
    mixNext();
  }

  /**
   * The key of a numbered sub-stream. Its mixer differs from the stream's, so keys are not draws.
   */
  public static long derive(long key, long index) {
    long z = key * 0xd1342543de82ef95L + (index + 1) * GOLDEN_GAMMA;
    z = (z ^ (z >>> 33)) * 0xff51afd7ed558ccdL;
    z = (z ^ (z >>> 33)) * 0xc4ceb9fe1a85ec53L;
    return z ^ (z >>> 33);
  }

  @Override
  public long nextLong() {
    long result = next;
    mixNext();
    return result;
  }

  private void mixNext() {
    state += GOLDEN_GAMMA;
    long z = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    next = z ^ (z >>> 31);
  }

  public double exponential() {
    return exponential.sample();
  }

  public double normal() {
    return normal.sample();
  }

  /** One of so many places from {@code first} on, by their weights. The result counts from 0. */
  public int pick(double[] weights, int first, int count) {
    double total = 0;
    for (int i = 0; i < count; i++) {
      total += weights[first + i];
    }
    double rest = nextDouble() * total;
    int found = 0;
    for (int i = 0; i < count && rest >= 0; i++) {
      found = weights[first + i] > 0 ? i : found;
      rest -= weights[first + i];
    }
    return found;
  }
}
