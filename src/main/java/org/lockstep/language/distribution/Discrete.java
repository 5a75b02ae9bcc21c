package org.lockstep.language.distribution;

import org.apache.commons.numbers.gamma.LogBeta;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;

/** The distributions over Booleans and counts. */
public interface Discrete {
  record Bernoulli(double p) implements Distribution {
    public Bernoulli {
      ParameterCheck.probability("the probability", p);
    }

    @Override
    public Value sample(RandomStream random) {
      return Value.Bool.of(random.nextDouble() < p);
    }

    @Override
    public double logpdf(Value x) {
      return Values.bool(x) ? Math.log(p) : Math.log1p(-p);
    }
  }

  record Binomial(double n, double p) implements Distribution.OfNumbers {
    public Binomial {
      ParameterCheck.count("binomial's n", n);
      ParameterCheck.probability("binomial's p", p);
    }

    @Override
    public double draw(RandomStream random) {
      return Samplers.binomial(random, n, p);
    }

    @Override
    public double logDensity(double k) {
      if (!(ParameterCheck.isCount(k) && k <= n)) {
        return ParameterCheck.outside(k);
      }
      return n > SaddlePoint.HUGE
          ? SaddlePoint.logBinomial(k, n - k, p)
          : ParameterCheck.times(k, Math.log(p))
              + ParameterCheck.times(n - k, Math.log1p(-p))
              - Math.log1p(n)
              - LogBeta.value(k + 1, n - k + 1);
    }
  }

  record Poisson(double rate) implements Distribution.OfNumbers {
    public Poisson {
      ParameterCheck.notNegative("poisson's rate", rate);
    }

    @Override
    public double draw(RandomStream random) {
      return Samplers.poisson(random, rate);
    }

    /** The mass at k is the density of gamma(k + 1, 1) at the rate. */
    @Override
    public double logDensity(double k) {
      return ParameterCheck.isCount(k)
          ? new Continuous.Gamma(k + 1, 1).logDensity(rate)
          : ParameterCheck.outside(k);
    }
  }

  /** The number of failures before the first success. */
  record Geometric(double p) implements Distribution.OfNumbers {
    public Geometric {
      ParameterCheck.require(p > 0 && p <= 1, "geometric's p", "above 0 and at most 1", p);
    }

    @Override
    public double draw(RandomStream random) {
      return Math.floor(random.exponential() / -Math.log1p(-p));
    }

    @Override
    public double logDensity(double k) {
      return ParameterCheck.isCount(k)
          ? Math.log(p) + ParameterCheck.times(k, Math.log1p(-p))
          : ParameterCheck.outside(k);
    }
  }

  /** The number of failures before success number r. */
  record NegativeBinomial(double r, double p) implements Distribution.OfNumbers {
    public NegativeBinomial {
      ParameterCheck.positive("negativeBinomial's r", r);
      ParameterCheck.require(p > 0 && p <= 1, "negativeBinomial's p", "above 0 and at most 1", p);
    }

    @Override
    public double draw(RandomStream random) {
      return Samplers.poisson(random, Samplers.gamma(random, r) * (1 - p) / p);
    }

    @Override
    public double logDensity(double k) {
      if (!ParameterCheck.isCount(k)) {
        return ParameterCheck.outside(k);
      }
      return r + k > SaddlePoint.HUGE
          ? SaddlePoint.logBinomial(r, k, p) + Math.log(r) - Math.log(r + k)
          : r * Math.log(p)
              + ParameterCheck.times(k, Math.log1p(-p))
              - Math.log(k + r)
              - LogBeta.value(r, k + 1);
    }
  }

  /** The whole numbers from a to b, both included. */
  record DiscreteUniform(double a, double b) implements Distribution.OfNumbers {
    public DiscreteUniform {
      ParameterCheck.whole("discreteUniform's a", a);
      ParameterCheck.whole("discreteUniform's b", b);
      ParameterCheck.notNegative("discreteUniform's b minus its a", b - a);
    }

    @Override
    public double draw(RandomStream random) {
      return (double) random.nextLong((long) a, (long) b + 1);
    }

    @Override
    public double logDensity(double k) {
      return k >= a && k <= b && k == Math.rint(k)
          ? -Math.log(b - a + 1)
          : ParameterCheck.outside(k);
    }
  }

  /** An index from 0, chosen in proportion to weights that need not sum to 1. */
  record Categorical(ListValue weights, double total) implements Distribution.OfNumbers {
    static Categorical of(ListValue weights) {
      ParameterCheck.notEmpty("categorical's weights", weights);
      double total = 0;
      for (int i = 0; i < weights.size(); i++) {
        double weight = Values.number(weights.get(i));
        ParameterCheck.notNegative("a weight of categorical", weight);
        total += weight;
      }
      ParameterCheck.positive("the sum of categorical's weights", total);
      return new Categorical(weights, total);
    }

    @Override
    public double draw(RandomStream random) {
      double rest = random.nextDouble() * total;
      int chosen = 0;
      for (int i = 0; i < weights.size() && rest >= 0; i++) {
        double weight = Values.number(weights.get(i));
        chosen = weight > 0 ? i : chosen;
        rest -= weight;
      }
      return chosen;
    }

    @Override
    public double logDensity(double k) {
      return ParameterCheck.isCount(k) && k < weights.size()
          ? Math.log(Values.number(weights.get((int) k))) - Math.log(total)
          : ParameterCheck.outside(k);
    }
  }
}
