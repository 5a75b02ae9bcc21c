package org.lockstep.phylo.rates;

import java.util.Arrays;
import java.util.List;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.ProcessPrior;

/** The prior of the rate of shifts, and so what to expect of a branch from its length alone. */
public final class ShiftPrior {
  private static final int DRAWS = 200_000;
  private static final int BINS = 1000;

  /** The means of equally likely ranges. */
  private final double[] etas;

  private final List<String> warnings;

  private ShiftPrior(double[] etas, List<String> warnings) {
    this.etas = etas;
    this.warnings = warnings;
  }

  /** It holds however the model arrives at that rate, and whatever weights it adds. */
  static ShiftPrior of(ProcessPrior prior) {
    ProcessPrior.Drawn<Double> drawn =
        prior.sample(DRAWS, draw -> Values.number(draw.call().arguments().get(2)));
    double[] sorted = drawn.items().stream().mapToDouble(eta -> eta).sorted().toArray();
    double[] etas = new double[Math.min(BINS, sorted.length)];
    Arrays.setAll(
        etas,
        i ->
            Arrays.stream(
                    sorted, i * sorted.length / etas.length, (i + 1) * sorted.length / etas.length)
                .average()
                .orElseThrow());
    return new ShiftPrior(etas, drawn.warnings());
  }

  List<String> warnings() {
    return warnings;
  }

  /** Of one shift or more, on branches of this length in all. */
  public double chance(double length) {
    return Arrays.stream(etas).map(eta -> -Math.expm1(-eta * length)).average().orElseThrow();
  }

  public double expected(double length) {
    return length * Arrays.stream(etas).average().orElseThrow();
  }

  /**
   * The posterior odds of a shift over the prior odds, or 1 where the prior leaves no doubt. So
   * many histories cannot tell odds that are longer than their number.
   */
  public double bayesFactor(double length, double posterior, int histories) {
    double prior = chance(length);
    return prior > 0 && prior < 1
        ? Math.min(posterior / (1 - posterior), histories) / (prior / (1 - prior))
        : 1;
  }
}
