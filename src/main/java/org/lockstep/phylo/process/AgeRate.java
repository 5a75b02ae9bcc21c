package org.lockstep.phylo.process;

import org.lockstep.language.distribution.RandomStream;

/** A rate of events on one lineage, as a function of age. */
public sealed interface AgeRate permits ExponentialRate, TabulatedRate {
  double at(double age);

  double integral(double older, double younger);

  /** The age of the next event after {@code age}. It is not above 0 if there is none. */
  double nextEvent(double age, RandomStream random);

  /** The older end of the stretch from this age on which {@link #series} holds. */
  double smoothUntil(double age);

  /**
   * Writes the Taylor series of {@code scale * at(age + scale * u)} in u, as far as there is room.
   *
   * @return how many terms it has
   */
  int series(double age, double scale, double[] terms);

  /** The mean between two ages, which may be the same. */
  default double mean(double older, double younger) {
    return older > younger ? integral(older, younger) / (older - younger) : at(older);
  }

  default boolean isZero() {
    return this instanceof ExponentialRate rate && rate.value() == 0;
  }
}
