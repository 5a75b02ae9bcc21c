package org.lockstep.inference.estimate;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The posterior of one string. Its {@code share} and {@code worth} are as for a {@link Marginal}.
 *
 * @param probabilities the likeliest first; they sum to less than 1 if rare strings were left out
 */
public record Categories(Map<String, Double> probabilities, double share, double worth) {
  private static final int MOST = 1000;

  static Categories of(Map<String, Double> probabilities, double share, double worth) {
    Map<String, Double> likeliest = new LinkedHashMap<>();
    probabilities.entrySet().stream()
        .sorted(
            Map.Entry.<String, Double>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry::getKey))
        .limit(MOST)
        .forEach(entry -> likeliest.put(entry.getKey(), entry.getValue()));
    return new Categories(likeliest, share, worth);
  }

  /** The probability of all but the likeliest few. */
  public double beyond(int likeliest) {
    return Math.max(
        0, 1 - probabilities.values().stream().limit(likeliest).mapToDouble(p -> p).sum());
  }

  static Categories pool(PooledQuantity<Categories> parts) {
    Map<String, Double> sums = new HashMap<>();
    for (int i = 0; i < parts.items().size(); i++) {
      double weight = parts.weight(i);
      parts
          .items()
          .get(i)
          .probabilities
          .forEach((text, p) -> sums.merge(text, weight * p, Double::sum));
    }
    return of(sums, parts.share(), parts.worth(Categories::worth));
  }
}
