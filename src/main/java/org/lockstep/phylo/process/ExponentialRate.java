package org.lockstep.phylo.process;

import org.lockstep.language.distribution.RandomStream;

/** A rate that is {@code value} at the age {@code since}, and grows by exp(z) per unit of time. */
public record ExponentialRate(double value, double z, double since) implements AgeRate {
  public static final ExponentialRate ZERO = constant(0);

  public static ExponentialRate constant(double value) {
    return new ExponentialRate(value, 0, 0);
  }

  private boolean isConstant() {
    return z == 0 || value == 0;
  }

  @Override
  public double at(double age) {
    return isConstant() ? value : value * Math.exp(z * (since - age));
  }

  @Override
  public double integral(double older, double younger) {
    return isConstant()
        ? value * (older - younger)
        : at(older) * Math.expm1(z * (older - younger)) / z;
  }

  @Override
  public double nextEvent(double age, RandomStream random) {
    double now = at(age);
    if (now == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    double time = random.exponential() / now;
    return age - (z == 0 ? time : Math.log1p(Math.max(z * time, -1)) / z);
  }

  @Override
  public double smoothUntil(double age) {
    return isConstant()
        ? Double.POSITIVE_INFINITY
        : Math.max(Math.nextUp(age), age + 1.5 / Math.abs(z));
  }

  @Override
  public int series(double age, double scale, double[] terms) {
    int count = isConstant() ? 1 : terms.length;
    terms[0] = scale * at(age);
    for (int n = 1; n < count; n++) {
      terms[n] = -terms[n - 1] * z * scale / n;
    }
    return count;
  }
}
