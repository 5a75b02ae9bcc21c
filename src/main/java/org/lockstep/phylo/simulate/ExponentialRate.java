package org.lockstep.phylo.simulate;

import org.lockstep.language.distribution.RandomStream;

/** A rate that is {@code value} at the age {@code since}, and grows by exp(z) per unit of time. */
record ExponentialRate(double value, double z, double since) {
  static ExponentialRate constant(double value) {
    return new ExponentialRate(value, 0, 0);
  }

  double at(double age) {
    return z == 0 || value == 0 ? value : value * Math.exp(z * (since - age));
  }

  double integral(double from, double to) {
    return z == 0 || value == 0 ? value * (from - to) : at(from) * Math.expm1(z * (from - to)) / z;
  }

  /** The age of the next event after {@code age}, or {@code -inf} if there is none. */
  double nextEvent(double age, RandomStream random) {
    double now = at(age);
    if (now == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    double time = random.exponential() / now;
    return age - (z == 0 ? time : Math.log1p(Math.max(z * time, -1)) / z);
  }
}
