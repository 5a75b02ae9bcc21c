package org.lockstep.inference.metropolis;

import java.util.Arrays;
import org.lockstep.language.distribution.Continuous;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.MultivariateNormal;
import org.lockstep.language.distribution.RandomStream;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;

/**
 * A random-walk step from one value, on a scale where it cannot leave a continuous support.
 *
 * @param logJacobian the log of the density of the step back over that of the step
 */
record RandomWalk(Value value, double logJacobian) {
  /**
   * Steps gather around plus and minus this share of their size, because a very short one wastes a
   * run.
   */
  private static final double HUMP = 0.95;

  /** How many steps it takes to move every part of a value. */
  static int parts(RecordedDraw choice) {
    int items = choice.value() instanceof ListValue list ? list.size() : 1;
    return choice.distribution() instanceof MultivariateNormal ? items + 1 : items;
  }

  static RandomWalk from(RecordedDraw choice, int part, double size, RandomStream random) {
    Distribution distribution = choice.distribution();
    double step =
        size
            * ((random.nextLong() < 0 ? -HUMP : HUMP)
                + Math.sqrt(1 - HUMP * HUMP) * random.normal());
    if (choice.value() instanceof Value.Num x) {
      return distribution instanceof Continuous continuous
          ? number(x.value(), continuous.lower(), continuous.upper(), step)
          : new RandomWalk(new Value.Num(x.value() + whole(step)), 0);
    } else if (choice.value() instanceof Value.Bool truth) {
      return new RandomWalk(Value.Bool.of(truth == Value.Bool.FALSE), 0);
    }
    double[] items = Values.numbers(choice.value());
    if (part == items.length) {
      // The difference of two draws is symmetric, and follows the correlations.
      double[] one = Values.numbers(distribution.sample(random));
      double[] other = Values.numbers(distribution.sample(random));
      Arrays.setAll(items, i -> items[i] + size * (one[i] - other[i]));
    } else if (distribution instanceof MultivariateNormal) {
      items[part] += step;
    } else if (items.length > 1) {
      // The total is fixed, so one item gains what another loses.
      int other = (part + 1 + random.nextInt(items.length - 1)) % items.length;
      items[part] += whole(step);
      items[other] -= whole(step);
    }
    return new RandomWalk(ListValue.ofNumbers(items), 0);
  }

  /** The step is added to the number, its log or its logit, for no, one or two finite ends. */
  private static RandomWalk number(double x, double lower, double upper, double step) {
    if (Double.isInfinite(lower)) {
      return new RandomWalk(new Value.Num(x + step), 0);
    }
    double shrink = Double.isInfinite(upper) ? 1 : shrink(x - lower, upper - x, step);
    return new RandomWalk(
        new Value.Num(lower + (x - lower) * Math.exp(step) * shrink), step + 2 * Math.log(shrink));
  }

  /** The factor that restores the sum of two shares after the log of the first has taken a step. */
  private static double shrink(double first, double second, double step) {
    return (first + second) / (first * Math.exp(step) + second);
  }

  private static double whole(double step) {
    return Math.copySign(1 + Math.floor(Math.abs(step)), step);
  }
}
