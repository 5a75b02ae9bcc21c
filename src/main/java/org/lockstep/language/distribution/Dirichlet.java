package org.lockstep.language.distribution;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.LogGamma;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Lists;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.support.Words;

/** A distribution over lists of proportions. */
public record Dirichlet(ListValue alphas) implements Distribution {
  /** How far from 1 rounded proportions may sum. */
  private static final double SUM_TOLERANCE = 1e-6;

  public Dirichlet {
    ParameterCheck.notEmpty("dirichlet's alphas", alphas);
    alphas
        .items()
        .forEach(alpha -> ParameterCheck.positive("an alpha of dirichlet", Values.number(alpha)));
  }

  @Override
  public Value sample(RandomStream random) {
    double[] logs = new double[alphas.size()];
    double max = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < logs.length; i++) {
      logs[i] = Samplers.logGamma(random, Values.number(alphas.get(i)));
      max = Math.max(max, logs[i]);
    }
    double total = 0;
    for (double log : logs) {
      total += Math.exp(log - max);
    }
    Value[] shares = new Value[logs.length];
    for (int i = 0; i < logs.length; i++) {
      shares[i] = new Value.Num(Samplers.positive(Math.exp(logs[i] - max) / total));
    }
    return ListValue.of(shares);
  }

  @Override
  public double logpdf(Value x) {
    ListValue shares = Values.list(x);
    if (shares.size() != alphas.size()) {
      throw Values.expected("a list of " + Words.count(alphas.size(), "proportion"), x);
    }
    double[] at = Values.numbers(shares);
    for (double share : at) {
      if (!(share >= 0)) {
        return ParameterCheck.outside(share);
      }
    }
    return Math.abs(Values.number(Lists.sum(shares)) - 1) <= SUM_TOLERANCE
        ? logDensity(Values.numbers(alphas), at)
        : Double.NEGATIVE_INFINITY;
  }

  private double logDensity(double[] alpha, double[] shares) {
    double total = Values.number(Lists.sum(alphas));
    boolean huge = total > SaddlePoint.HUGE && Arrays.stream(shares).allMatch(share -> share > 0);
    double log =
        huge ? SaddlePoint.logMultinomial(alpha, shares) - Math.log(total) : LogGamma.value(total);
    for (int i = 0; i < shares.length; i++) {
      log +=
          huge
              ? Math.log(alpha[i]) - Math.log(shares[i])
              : ParameterCheck.times(alpha[i] - 1, Math.log(shares[i])) - LogGamma.value(alpha[i]);
    }
    return log;
  }
}
