package org.lockstep.inference.prior;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.lockstep.language.distribution.Discrete;
import org.lockstep.language.distribution.Distribution;
import org.lockstep.language.distribution.Tails;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.ValueException;
import org.lockstep.language.value.Values;

/**
 * Finds inputs whose posterior lies far out in a tail of their prior. The prior must be thin there
 * too, or a small rate under a wide, flat prior would count.
 */
public final class PriorConflict {
  /** How many draws are enough to judge by. */
  public static final int DRAWS = 64;

  private static final int FEWEST_DRAWS = 50;
  private static final double FAR = 1e-3;
  private static final double THIN = Math.log(0.01);

  private PriorConflict() {}

  /** Each of the equally weighted draws holds the inferred inputs. */
  public static List<String> warnings(Priors priors, List<Map<String, Value>> draws) {
    List<String> warnings = new ArrayList<>();
    if (draws.size() < FEWEST_DRAWS) {
      return warnings;
    }
    for (String name : priors.names()) {
      // Nearly always the prior is the same for all draws, and its median takes long to find.
      Map<Distribution, Double> medians = new HashMap<>();
      Map<String, Long> sides =
          draws.stream()
              .map(
                  draw ->
                      side(
                          priors.prior(name, draw),
                          Objects.requireNonNull(draw.get(name)),
                          medians))
              .collect(Collectors.groupingBy(side -> side, Collectors.counting()));
      for (String side : List.of("lower", "upper")) {
        if (sides.getOrDefault(side, 0L) > draws.size() / 2) {
          warnings.add(
              "the posterior of '%s' lies far out in the %s tail of its prior, so the prior holds it back and lowers the evidence. Check the units of the data, or give it a wider prior"
                  .formatted(name, side));
        }
      }
    }
    return warnings;
  }

  /** The tail that a value lies far out in, or "". */
  private static String side(Distribution prior, Value value, Map<Distribution, Double> medians) {
    if (!(prior instanceof Distribution.OfNumbers numbers)
        || prior instanceof Discrete.Categorical) {
      return "";
    }
    try {
      double x = Values.number(value);
      Tails tails = Tails.of(numbers);
      String side =
          tails.below().applyAsDouble(x) < FAR
              ? "lower"
              : tails.above().applyAsDouble(Math.nextDown(x)) < FAR ? "upper" : "";
      return !side.isEmpty()
              && numbers.logDensity(x)
                      - numbers.logDensity(medians.computeIfAbsent(prior, key -> tails.median()))
                  < THIN
          ? side
          : "";
    } catch (ValueException pointMass) {
      return "";
    }
  }
}
