package org.lockstep.language.distribution;

import java.util.Arrays;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.language.value.Work;

/** The counts of n draws from a categorical distribution, whose weights need not sum to 1. */
public final class Multinomial extends Multivariate {
  private final double trials;
  private final double[] weights;

  /** The sum of the weights from each one on. */
  private final double[] rest;

  Multinomial(Work work, Value n, Value ps) {
    super(Family.MULTINOMIAL, n, ps);
    trials = Values.number(n);
    ParameterCheck.count("multinomial's n", trials);
    ParameterCheck.notEmpty("multinomial's ps", Values.list(ps));
    weights = Values.numbers(ps);
    work.count(weights.length);
    rest = new double[weights.length + 1];
    for (int i = weights.length - 1; i >= 0; i--) {
      ParameterCheck.notNegative("a weight of multinomial", weights[i]);
      rest[i] = weights[i] + rest[i + 1];
    }
    ParameterCheck.positive("the sum of multinomial's weights", rest[0]);
  }

  public int dimension() {
    return weights.length;
  }

  public double trials() {
    return trials;
  }

  @Override
  long work() {
    return (long) weights.length * Work.ITEMS_PER_STEP;
  }

  /** Each count is binomial, given those before it. */
  @Override
  public Value sample(RandomStream random) {
    double[] counts = new double[weights.length];
    double left = trials;
    for (int i = 0; i < counts.length && left > 0; i++) {
      counts[i] = Samplers.binomial(random, left, weights[i] / rest[i]);
      left -= counts[i];
    }
    return ListValue.ofNumbers(counts);
  }

  @Override
  public double logpdf(Value x) {
    double[] counts = point(x, weights.length);
    double total = 0;
    for (double count : counts) {
      if (!ParameterCheck.isCount(count)) {
        return ParameterCheck.outside(count);
      }
      total += count;
    }
    return total == trials
        ? SaddlePoint.logMultinomial(
            counts, Arrays.stream(weights).map(weight -> weight / rest[0]).toArray())
        : Double.NEGATIVE_INFINITY;
  }
}
