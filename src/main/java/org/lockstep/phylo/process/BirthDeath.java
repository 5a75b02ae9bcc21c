package org.lockstep.phylo.process;

import java.util.Collections;
import java.util.List;

/**
 * A birth-death process whose lineages have states, which count from 0. Each list of rates, and
 * each array, has one item for each state.
 *
 * @param changes those with a rate above 0
 * @param splits every way in which a split can go, with chances that sum to 1 for each state
 * @param extinctions the youngest first, and none that is older than the root
 * @param mustLive whether the root's lineages must leave living descendants, and not just fossils
 * @param names what is seen of a tip in each state; empty if the program does not say
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record BirthDeath(
    List<AgeRate> birth,
    List<AgeRate> death,
    List<AgeRate> fossil,
    List<Change> changes,
    List<Split> splits,
    double[] root,
    double[] sampling,
    List<Extinction> extinctions,
    boolean mustLive,
    List<String> names) {

  /** A change of state along a branch. */
  public record Change(int from, int to, AgeRate rate) {}

  /** The daughters' states come in either order. */
  public record Split(int from, int left, int right, double chance) {
    /** Its chance, times the mean over both orders of the daughters' values. */
    double weight(double[] one, double[] other) {
      return chance * (one[left] * other[right] + one[right] * other[left]) / 2;
    }
  }

  /** A mass extinction. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Extinction(double age, double[] survival) {}

  public int states() {
    return root.length;
  }

  public boolean leavesFossils() {
    for (AgeRate rate : fossil) {
      if (!rate.isZero()) {
        return true;
      }
    }
    return false;
  }

  /** Whether both daughters always have their parent's state. */
  public boolean inherits() {
    for (Split split : splits) {
      if (split.left != split.from || split.right != split.from) {
        return false;
      }
    }
    return true;
  }

  /**
   * C(one, other): for each state of a parent, the mean of the product of its daughters' values.
   */
  double[] daughters(double[] one, double[] other) {
    double[] product = new double[states()];
    for (Split split : splits) {
      product[split.from] += split.weight(one, other);
    }
    return product;
  }

  /** What is seen of a tip in a state: its name, or else its number. */
  public String name(int state) {
    return names.isEmpty() ? String.valueOf(state) : names.get(state);
  }

  BirthDeath withoutFossils() {
    return new BirthDeath(
        birth,
        death,
        Collections.nCopies(states(), ExponentialRate.ZERO),
        changes,
        splits,
        root,
        sampling,
        extinctions,
        mustLive,
        names);
  }

  public BirthDeath withSampling(double[] other) {
    return new BirthDeath(
        birth, death, fossil, changes, splits, root, other, extinctions, mustLive, names);
  }
}
