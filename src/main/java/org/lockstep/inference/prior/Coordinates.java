package org.lockstep.inference.prior;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Evidence;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.language.distribution.Dirichlet;
import org.lockstep.language.distribution.Discrete;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.Multinomial;
import org.lockstep.language.distribution.MultivariateNormal;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.distribution.Tails;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;

/** Maps all of real space onto a prior's support, so that a random walk can never leave it. */
public sealed interface Coordinates {
  /**
   * A value, and what to add to its prior's log density to get that of its coordinates.
   *
   * @param logJacobian NaN if the value is {@linkplain Distribution#isAtEdge at the edge} of the
   *     support, where it has no density
   */
  record Decoded(Value value, double logJacobian) {}

  default int size() {
    return 1;
  }

  /** Coordinates that decode to the value. Where there are many, one is drawn. */
  double[] encode(Value value, RandomStream random);

  Decoded decode(double[] u);

  /** Null for a distribution over anything but numbers, Booleans and lists of numbers. */
  static @Nullable Coordinates of(Distribution prior) {
    if (prior instanceof Continuous continuous) {
      return new Interval(continuous.lower(), continuous.upper());
    } else if (prior instanceof Distribution.OfNumbers) {
      return new Whole();
    } else if (prior instanceof Discrete.Bernoulli) {
      return new Sign();
    } else if (prior instanceof Dirichlet dirichlet) {
      return new Simplex(dirichlet.alphas().size() - 1);
    } else if (prior instanceof MultivariateNormal normal) {
      return new Unbounded(normal.dimension());
    }
    return prior instanceof Multinomial counts
        ? new Counts(counts.dimension() - 1, counts.trials())
        : null;
  }

  /** What coordinates a value can have. */
  enum Form {
    /** The value, its log or its logit. */
    PLAIN,
    /**
     * Without the prior's location and scale, so that it moves along with the draws that they
     * depend on.
     */
    STANDARD,
    /**
     * Those in which the prior is a standard normal. They suit a draw that the data say little
     * about, but are slow.
     */
    SCORES
  }

  /** These plain coordinates of a prior, in another form. */
  default Coordinates in(Form form, Distribution prior) {
    if (form == Form.PLAIN) {
      return this;
    } else if (form == Form.SCORES
        && prior instanceof Continuous continuous
        && !(prior instanceof Continuous.Normal || prior instanceof Continuous.Lognormal)) {
      return new Scores(continuous, Tails.of(continuous));
    }
    Placement place = Placement.of(prior);
    if (prior instanceof MultivariateNormal normal) {
      return new Whitened(normal);
    } else if (place == null || prior instanceof Continuous.Uniform) {
      return this;
    }
    return prior instanceof Continuous.Exponential || prior instanceof Continuous.Gamma
        ? new Shifted(this, Math.log(place.scale()), 1)
        : new Shifted(this, place.location(), place.scale());
  }

  /** The normal score of a value's quantile. */
  record Scores(Continuous prior, Tails tails) implements Coordinates {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    @Override
    public double[] encode(Value value, RandomStream random) {
      double x = Values.number(value);
      double below = tails.below().applyAsDouble(x);
      return new double[] {
        below < 0.5
            ? NORMAL.inverseCumulativeProbability(below)
            : NORMAL.inverseSurvivalProbability(Math.min(1, tails.above().applyAsDouble(x)))
      };
    }

    @Override
    public Decoded decode(double[] u) {
      double chance = NORMAL.survivalProbability(Math.abs(u[0]));
      double x = tails.quantile(chance, u[0] > 0, prior.lower(), prior.upper());
      boolean isInside =
          chance > Continuous.SMALLEST && Continuous.isInterior(x, prior.lower(), prior.upper());
      return new Decoded(
          new Value.Num(x), isInside ? NORMAL.logDensity(u[0]) - prior.logDensity(x) : Double.NaN);
    }
  }

  /** One coordinate, less a location and over a scale. */
  record Shifted(Coordinates plain, double location, double scale) implements Coordinates {
    @Override
    public double[] encode(Value value, RandomStream random) {
      return new double[] {(plain.encode(value, random)[0] - location) / scale};
    }

    @Override
    public Decoded decode(double[] u) {
      Decoded decoded = plain.decode(new double[] {location + scale * u[0]});
      return new Decoded(decoded.value, decoded.logJacobian + Math.log(scale));
    }
  }

  /** The independent standard draws behind a multivariate normal one. */
  record Whitened(MultivariateNormal normal) implements Coordinates {
    @Override
    public int size() {
      return normal.dimension();
    }

    @Override
    public double[] encode(Value value, RandomStream random) {
      return normal.toStandard(value);
    }

    @Override
    public Decoded decode(double[] u) {
      return new Decoded(normal.fromStandard(u), normal.logVolume());
    }
  }

  /** The coordinates of values that have a chance each. */
  sealed interface OfDiscrete extends Coordinates {}

  /** A list of any numbers. */
  record Unbounded(int size) implements Coordinates {
    @Override
    public double[] encode(Value value, RandomStream random) {
      return Values.numbers(value);
    }

    @Override
    public Decoded decode(double[] u) {
      return new Decoded(ListValue.ofNumbers(u), 0);
    }
  }

  /** Counts with a fixed total. Each but the last owns the unit interval around it. */
  record Counts(int size, double total) implements OfDiscrete {
    @Override
    public double[] encode(Value value, RandomStream random) {
      return Arrays.stream(Values.numbers(value), 0, size)
          .map(count -> count + random.nextDouble() - 0.5)
          .toArray();
    }

    @Override
    public Decoded decode(double[] u) {
      double[] counts =
          Arrays.copyOf(Arrays.stream(u).map(x -> Math.floor(x + 0.5)).toArray(), size + 1);
      counts[size] = total - Arrays.stream(counts).sum();
      return new Decoded(ListValue.ofNumbers(counts), 0);
    }
  }

  /** The identity, the log or the logit, for no, one or two finite ends. */
  record Interval(double lower, double upper) implements Coordinates {
    @Override
    public double[] encode(Value value, RandomStream random) {
      double x = Values.number(value);
      return new double[] {
        Double.isInfinite(lower)
            ? (Double.isInfinite(upper) ? x : -Math.log(upper - x))
            : Math.log(x - lower) - (Double.isInfinite(upper) ? 0 : Math.log(upper - x))
      };
    }

    @Override
    public Decoded decode(double[] u) {
      if (Double.isInfinite(lower)) {
        return Double.isInfinite(upper) ? inside(u[0], 0) : inside(upper - Math.exp(-u[0]), -u[0]);
      } else if (Double.isInfinite(upper)) {
        return inside(lower + Math.exp(u[0]), u[0]);
      }
      double odds = Math.exp(-Math.abs(u[0]));
      double gap = (upper - lower) * odds / (1 + odds);
      return inside(u[0] < 0 ? lower + gap : upper - gap, Math.log(gap) - Math.log1p(odds));
    }

    private Decoded inside(double x, double logJacobian) {
      return new Decoded(
          new Value.Num(x), Continuous.isInterior(x, lower, upper) ? logJacobian : Double.NaN);
    }
  }

  /** A count owns the unit interval around it. */
  record Whole() implements OfDiscrete {
    @Override
    public double[] encode(Value value, RandomStream random) {
      return new double[] {Values.number(value) + random.nextDouble() - 0.5};
    }

    @Override
    public Decoded decode(double[] u) {
      return new Decoded(new Value.Num(Math.floor(u[0] + 0.5)), 0);
    }
  }

  /** A Boolean is the sign of a half-normal coordinate. */
  record Sign() implements OfDiscrete {
    @Override
    public double[] encode(Value value, RandomStream random) {
      return new double[] {Math.abs(random.normal()) * (Values.bool(value) ? 1 : -1)};
    }

    @Override
    public Decoded decode(double[] u) {
      return new Decoded(Value.Bool.of(u[0] > 0), Math.log(2 / Math.PI) / 2 - u[0] * u[0] / 2);
    }
  }

  /** Proportions, as logs of their ratios to the last. */
  record Simplex(int size) implements Coordinates {
    @Override
    public double[] encode(Value value, RandomStream random) {
      double[] logs =
          Values.list(value).items().stream()
              .mapToDouble(share -> Math.log(Values.number(share)))
              .toArray();
      return IntStream.range(0, size).mapToDouble(i -> logs[i] - logs[size]).toArray();
    }

    @Override
    public Decoded decode(double[] u) {
      double[] logs = Arrays.copyOf(u, size + 1);
      double logTotal = Evidence.pool(logs).log() + Math.log(logs.length);
      double[] shares = Arrays.stream(logs).map(log -> Math.exp(log - logTotal)).toArray();
      double logJacobian = Arrays.stream(shares).map(Math::log).sum();
      return new Decoded(
          ListValue.copyOf(Arrays.stream(shares).mapToObj(Value.Num::of).toList()),
          Arrays.stream(shares).allMatch(share -> share >= Continuous.SMALLEST)
              ? logJacobian
              : Double.NaN);
    }
  }
}
