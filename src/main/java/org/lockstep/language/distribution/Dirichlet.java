package org.lockstep.language.distribution;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.LogGamma;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Lists;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.support.Words;

/** A distribution over lists of proportions. */
public record Dirichlet(ListValue alphas) implements OwnMoves {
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
    Arrays.setAll(logs, i -> Samplers.logGamma(random, Values.number(alphas.get(i))));
    return shares(logs);
  }

  /** Scales some amounts, given as logs, to sum to 1. */
  private static Value shares(double[] logs) {
    double max = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      max = Math.max(max, log);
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
  public boolean isAtEdge(Value x) {
    return Arrays.stream(Values.numbers(x)).anyMatch(share -> share < Continuous.SMALLEST);
  }

  /** A step and a new draw, for each share. */
  @Override
  public int kindsOfMove() {
    return 2 * alphas.size();
  }

  /**
   * The shares are independent gamma draws over their total. It draws a total, and changes one of
   * those draws. That crosses hundreds of powers of ten at once, as a sparse prior needs.
   */
  @Override
  public Move move(Value from, int kind, double size, RandomStream random) {
    double[] alpha = Values.numbers(alphas);
    double[] logs = Values.numbers(from);
    double logTotal = Samplers.logGamma(random, Values.number(Lists.sum(alphas)));
    for (int i = 0; i < logs.length; i++) {
      // A share that underflowed gets back a value, from its distribution below that edge.
      logs[i] =
          logTotal
              + (logs[i] < Double.MIN_NORMAL
                  ? Math.log(Double.MIN_NORMAL) - random.exponential() / alpha[i]
                  : Math.log(logs[i]));
    }
    int i = kind / 2;
    double before = logs[i];
    if (kind % 2 == 0) {
      logs[i] = Samplers.logGamma(random, alpha[i]);
      return new Move(shares(logs), 0);
    }
    logs[i] += size * random.normal();
    return new Move(
        shares(logs), alpha[i] * (logs[i] - before) - Math.exp(logs[i]) + Math.exp(before));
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
