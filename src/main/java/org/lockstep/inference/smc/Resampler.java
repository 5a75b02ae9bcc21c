package org.lockstep.inference.smc;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.lockstep.language.distribution.RandomStream;

/**
 * Maps weights to ancestors, so that each slot's expected offspring is N times its share of the
 * weight. The schemes are those compared by Douc, Cappé and Moulines (2005).
 */
public enum Resampler {
  SYSTEMATIC {
    @Override
    Choice choose(Weights weights, long key) {
      double offset = uniform(key);
      return (from, to, ancestors) -> weights.locateEvenly(from, to, offset, ancestors);
    }
  },
  STRATIFIED {
    @Override
    Choice choose(Weights weights, long key) {
      return (from, to, ancestors) ->
          weights.locate(
              from, to, slot -> slot + uniform(RandomStream.derive(key, slot)), ancestors);
    }
  },
  RESIDUAL {
    @Override
    Choice choose(Weights weights, long key) {
      int size = weights.size();
      int[] chosen = new int[size];
      Weights remainders = new Weights(size);
      int certain = 0;
      for (int slot = 0; slot < size; slot++) {
        double expected = weights.expectedOffspring(slot);
        int whole = Math.min((int) expected, size - certain);
        Arrays.fill(chosen, certain, certain + whole, slot);
        certain += whole;
        remainders.set(slot, Math.log(expected - whole));
      }
      if (certain < size) {
        IntStream.range(0, remainders.chunks()).forEach(remainders::seal);
        remainders.close();
        double[] points = sortedUniforms(size - certain, size, key);
        int first = certain;
        remainders.locate(first, size, slot -> points[slot - first], chosen);
        Arrays.sort(chosen);
      }
      return (from, to, ancestors) -> System.arraycopy(chosen, from, ancestors, from, to - from);
    }
  },
  MULTINOMIAL {
    @Override
    Choice choose(Weights weights, long key) {
      double[] points = sortedUniforms(weights.size(), weights.size(), key);
      return (from, to, ancestors) -> weights.locate(from, to, slot -> points[slot], ancestors);
    }
  };

  /**
   * One resampling's ancestors, which rise with the slot and can be read in pieces, in parallel.
   */
  interface Choice {
    /** Every particle is its own ancestor. */
    Choice KEEP =
        (from, to, ancestors) -> {
          for (int slot = from; slot < to; slot++) {
            ancestors[slot] = slot;
          }
        };

    void fill(int from, int to, int[] ancestors);
  }

  abstract Choice choose(Weights weights, long key);

  /** A stream's key as a number in [0, 1). */
  static double uniform(long key) {
    return (key >>> 11) * 0x1p-53;
  }

  /** Sorted draws from 0 to {@code range}, made from exponential spacings (Devroye, 1986, V.3). */
  private static double[] sortedUniforms(int count, int range, long key) {
    RandomStream random = new RandomStream(key);
    double[] points = new double[count];
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += random.exponential();
      points[i] = sum;
    }
    double scale = range / (sum + random.exponential());
    for (int i = 0; i < count; i++) {
      points[i] *= scale;
    }
    return points;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
