package org.lockstep.inference.smc;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.lockstep.inference.estimate.Ancestry;

/**
 * Follows each slot's first ancestor through a run. Ancestors rise with the slot, so relatives
 * stand side by side. Only the alive filter's retries break that order, and then it is kept apart.
 */
final class Genealogy {
  private final int size;

  /** By chunk: how often the first ancestor changes from one slot to the next. */
  private final int[] changes;

  private int[] previous;
  private int[] families;

  /** Under the alive filter, each slot's ancestor and its place among its relatives. */
  private final int[] parents;

  private int[] places;

  Genealogy(int size, int chunks, boolean retries) {
    this.size = size;
    changes = new int[chunks];
    previous = new int[size];
    families = IntStream.range(0, size).toArray();
    parents = new int[retries ? size : 0];
    places = retries ? families.clone() : parents;
  }

  /** Begins a round after the first. */
  void nextRound() {
    int[] free = previous;
    previous = families;
    families = free;
  }

  void inherit(int chunk, int from, int to, int[] ancestors) {
    int count = 0;
    int last = previous[ancestors[from]];
    for (int slot = from; slot < to; slot++) {
      int family = previous[ancestors[slot]];
      families[slot] = family;
      count += Integer.signum(family - last);
      last = family;
    }
    changes[chunk] = count;
    if (parents.length > 0) {
      System.arraycopy(ancestors, from, parents, from, to - from);
    }
  }

  /** The alive filter gave a slot another ancestor. */
  void adopt(int slot, int ancestor) {
    parents[slot] = ancestor;
    families[slot] = previous[ancestor];
  }

  /** Ends a round after the first. Returns how many first ancestors have descendants in it. */
  int close() {
    if (parents.length > 0) {
      placeRelativesTogether();
      BitSet seen = new BitSet(size);
      for (int family : families) {
        seen.set(family);
      }
      return seen.cardinality();
    }
    int count = 1 + Arrays.stream(changes).sum();
    for (int slot = Weights.CHUNK; slot < size; slot += Weights.CHUNK) {
      count += Integer.signum(families[slot] - families[slot - 1]);
    }
    return count;
  }

  /** A counting sort by the parents' places. */
  private void placeRelativesTogether() {
    int[] next = new int[size + 1];
    for (int parent : parents) {
      next[places[parent] + 1]++;
    }
    for (int place = 1; place < size; place++) {
      next[place] += next[place - 1];
    }
    int[] placed = new int[size];
    for (int slot = 0; slot < size; slot++) {
      placed[slot] = next[places[parents[slot]]]++;
    }
    places = placed;
  }

  Ancestry ancestry() {
    int[] order = new int[size];
    for (int slot = 0; slot < size; slot++) {
      order[places.length > 0 ? places[slot] : slot] = slot;
    }
    return new Ancestry(order, families);
  }
}
