package org.lockstep.inference.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The posterior of one number. A Boolean counts as 0 or 1.
 *
 * @param share the posterior probability that the result has this quantity at all
 * @param worth how many independent values its draws are worth: infinite if no draw can change it,
 *     and NaN if that was not judged
 * @param points equally weighted points that stand for its distribution
 */
public record Marginal(double mean, double sd, double share, double worth, Sample points) {
  static Marginal of(Sample draws, double share, double worth) {
    double n = draws.size();
    return new Marginal(
        draws.mean(), n < 2 ? 0 : draws.sd() * Math.sqrt((n - 1) / n), share, worth, draws);
  }

  Marginal thinned(int most) {
    return points.size() <= most
        ? this
        : new Marginal(mean, sd, share, worth, new Sample(points.pick(most)));
  }

  /** The variance counts the spread between the parts as well as that within each. */
  static Marginal pool(PooledQuantity<Marginal> parts) {
    double mean = parts.mean(Marginal::mean);
    return new Marginal(
        mean,
        Math.sqrt(parts.mean(part -> part.sd * part.sd + Math.pow(part.mean - mean, 2))),
        parts.share(),
        parts.worth(Marginal::worth),
        poolPoints(parts));
  }

  /** None if a part was stored without them, because the others' would leave its weight out. */
  private static Sample poolPoints(PooledQuantity<Marginal> parts) {
    List<Sample> each = parts.items().stream().map(Marginal::points).toList();
    if (IntStream.range(0, each.size())
        .anyMatch(i -> each.get(i).size() == 0 && parts.weight(i) > 0)) {
      return new Sample(new double[0]);
    }
    int count = each.stream().mapToInt(Sample::size).sum();
    return new Sample(
        IntStream.range(0, each.size())
            .mapToObj(i -> each.get(i).pick((int) Math.round(count * parts.weight(i))))
            .flatMapToDouble(Arrays::stream)
            .toArray());
  }
}
