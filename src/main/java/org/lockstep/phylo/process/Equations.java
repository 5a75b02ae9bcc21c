package org.lockstep.phylo.process;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * The right-hand sides for a process, as Taylor series in time. With the rates b, d and f of birth,
 * death and fossil finds, the matrix Q of changes, and C the mean over a split's daughters:
 *
 * <pre>
 * S' = f + L S - b C(S, S)     where L x = -(b + d + f) x + Q x + 2 b C(1, x)
 * D' = A D                     where A x = L x - 2 b C(S, x)
 * </pre>
 *
 * <p>So S' is also f + (L + A) S / 2, and A is its Jacobian. It holds scratch space, so it belongs
 * to one thread.
 */
final class Equations {
  final int states;

  /** How many terms a series has. */
  final int terms;

  /** The places in L and A that are not always zero. The diagonal comes first. */
  final int[] rows;

  final int[] columns;

  /** By place: the series of L and of A, and how many of A's terms are not zero. */
  final double[][] linear;

  final double[][] jacobian;
  final int[] lengths;

  /** By state. */
  final double[][] finds;

  private final double[][] births;
  private final int[] birthLengths;
  private final BirthDeath process;
  private final List<AgeRate> rates = new ArrayList<>();
  private final int[] placeOf;
  private final double[] spare;

  /** Changes are held to this rate. */
  private final double fastest;

  Equations(BirthDeath process, int leastTerms, double fastest) {
    this.process = process;
    this.fastest = fastest;
    states = process.states();
    placeOf = new int[states * states];
    for (BirthDeath.Change change : process.changes()) {
      placeOf[change.from() * states + change.to()] = 1;
      rates.add(change.rate());
    }
    for (BirthDeath.Split split : process.splits()) {
      placeOf[split.from() * states + split.left()] = 1;
      placeOf[split.from() * states + split.right()] = 1;
    }
    rates.addAll(process.birth());
    rates.addAll(process.death());
    rates.addAll(process.fossil());
    int count = states;
    for (int i = 0; i < placeOf.length; i++) {
      placeOf[i] = i / states == i % states ? i / states : placeOf[i] == 1 ? count++ : -1;
    }
    rows = new int[count];
    columns = new int[count];
    for (int i = 0; i < placeOf.length; i++) {
      if (placeOf[i] >= 0) {
        rows[placeOf[i]] = i / states;
        columns[placeOf[i]] = i % states;
      }
    }
    // A state that is n changes away first shows in the nth term.
    terms = leastTerms + longestWay();
    linear = new double[count][terms];
    jacobian = new double[count][terms];
    lengths = new int[count];
    finds = new double[states][terms];
    births = new double[states][terms];
    birthLengths = new int[states];
    spare = new double[terms];
  }

  /** The most changes that the shortest way from one state to another takes. */
  private int longestWay() {
    int longest = 0;
    for (int origin = 0; origin < states; origin++) {
      int[] reachedAt = new int[states];
      reachedAt[origin] = 1;
      for (int round = 1; round <= longest + 1; round++) {
        for (int place = states; place < rows.length; place++) {
          if (reachedAt[rows[place]] == round && reachedAt[columns[place]] == 0) {
            reachedAt[columns[place]] = round + 1;
            longest = Math.max(longest, round);
          }
        }
      }
    }
    return longest;
  }

  /** The older end of the stretch from this age on which no rate jumps or bends. */
  double smoothUntil(double age) {
    double end = Double.POSITIVE_INFINITY;
    for (AgeRate rate : rates) {
      end = Math.min(end, rate.smoothUntil(age));
    }
    return end;
  }

  /** The highest rate of births, deaths and finds together. */
  double fastestTurnover(double age) {
    double most = 0;
    for (int s = 0; s < states; s++) {
      most =
          Math.max(
              most,
              process.birth().get(s).at(age)
                  + process.death().get(s).at(age)
                  + process.fossil().get(s).at(age));
    }
    return most;
  }

  /** No less than any state's rate of events. */
  double pace(double age) {
    double changes = 0;
    for (BirthDeath.Change change : process.changes()) {
      changes += Math.min(fastest, change.rate().at(age));
    }
    return fastestTurnover(age) + changes;
  }

  /** Expands f and L around an age, with time counted in units of {@code scale}. */
  void expand(double age, double scale) {
    for (double[] series : linear) {
      Arrays.fill(series, 0);
    }
    Arrays.fill(lengths, 1);
    for (int s = 0; s < states; s++) {
      birthLengths[s] = process.birth().get(s).series(age, scale, births[s]);
      add(s, -1, births[s], birthLengths[s]);
    }
    for (BirthDeath.Split split : process.splits()) {
      int from = split.from();
      for (int place :
          new int[] {
            placeOf[from * states + split.left()], placeOf[from * states + split.right()]
          }) {
        add(place, split.chance(), births[from], birthLengths[from]);
        lengths[place] = terms;
      }
    }
    for (int s = 0; s < states; s++) {
      add(s, -1, spare, process.death().get(s).series(age, scale, spare));
      Arrays.fill(finds[s], 0);
      add(s, -1, finds[s], process.fossil().get(s).series(age, scale, finds[s]));
    }
    boolean isAnyTooFast = false;
    for (BirthDeath.Change change : process.changes()) {
      isAnyTooFast |= change.rate().at(age) > fastest;
    }
    for (BirthDeath.Change change : process.changes()) {
      int length = change.rate().series(age, scale, spare);
      double slowing = isAnyTooFast ? slowing(change, age) : 1;
      add(placeOf[change.from() * states + change.to()], slowing, spare, length);
      add(change.from(), -slowing, spare, length);
    }
  }

  /**
   * A change that is too fast for a double is slowed together with its reverse, which keeps their
   * balance.
   */
  private double slowing(BirthDeath.Change change, double age) {

    double rate = change.rate().at(age);
    for (BirthDeath.Change other : process.changes()) {
      rate =
          other.from() == change.to() && other.to() == change.from()
              ? Math.max(rate, other.rate().at(age))
              : rate;
    }
    return Math.min(1, fastest / rate);
  }

  private void add(int place, double factor, double[] series, int length) {
    for (int n = 0; n < length; n++) {
      linear[place][n] += factor * series[n];
    }
    lengths[place] = Math.max(lengths[place], length);
  }

  /** Finds A's nth term, from S's terms up to the nth. */
  void expandJacobian(double[][] sampled, int n) {
    for (int place = 0; place < rows.length; place++) {
      jacobian[place][n] = linear[place][n];
    }
    for (BirthDeath.Split split : process.splits()) {
      int from = split.from();
      int length = Math.min(birthLengths[from], n + 1);
      jacobian[placeOf[from * states + split.right()]][n] -=
          split.chance() * product(births[from], length, sampled[split.left()], n);
      jacobian[placeOf[from * states + split.left()]][n] -=
          split.chance() * product(births[from], length, sampled[split.right()], n);
    }
  }

  /** Writes the nth term of S', once A has its own. */
  void slope(double[][] sampled, int n, double[] into) {
    for (int s = 0; s < states; s++) {
      into[s] = finds[s][n];
    }
    for (int place = 0; place < rows.length; place++) {
      double[] other = sampled[columns[place]];
      double sum = 0;
      for (int m = Math.min(lengths[place], n + 1) - 1; m >= 0; m--) {
        sum += (linear[place][m] + jacobian[place][m]) * other[n - m];
      }
      into[rows[place]] += sum / 2;
    }
  }

  /** The nth term of the product of two series, of which the first has only so many. */
  static double product(double[] first, int length, double[] second, int n) {
    double sum = 0;
    for (int m = 0; m < length; m++) {
      sum += first[m] * second[n - m];
    }
    return sum;
  }

  /** A at one age. It also writes S' there. */
  DMatrixRMaj jacobianAt(double age, double[] sampled, double[] slope) {
    double[][] constant = new double[states][];
    Arrays.setAll(constant, s -> new double[] {sampled[s]});
    expand(age, 1);
    expandJacobian(constant, 0);
    slope(constant, 0, slope);
    DMatrixRMaj matrix = new DMatrixRMaj(states, states);
    for (int place = 0; place < rows.length; place++) {
      matrix.set(rows[place], columns[place], jacobian[place][0]);
    }
    return matrix;
  }
}
