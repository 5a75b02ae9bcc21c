package org.lockstep.inference.estimate;

import java.util.List;
import java.util.Map;

/**
 * What one Markov chain did after warm-up.
 *
 * @param draws by quantity and iteration; NaN marks a draw that lacks the quantity
 * @param inputs the quantities that the chain should move: the inferred inputs, and for mcmc every
 *     random one
 * @param noise the sd of the log likelihood estimate at its last state, from so many {@code
 *     particles}; NaN and 0 for mcmc
 * @param capped how many proposals reached a limit, of which {@code lastCap} was the last
 * @param beyondPrecision the share of proposals that lay closer to a prior's edge than a number can
 *     say
 * @param settled the value of each discrete draw that hardly ever changed, under its number, a
 *     space and its position
 */
public record ChainTrace(
    Map<String, double[]> draws,
    List<String> inputs,
    double acceptanceRate,
    double noise,
    int particles,
    long capped,
    String lastCap,
    double beyondPrecision,
    Map<String, String> settled) {
  public int length() {
    return draws.values().stream().mapToInt(column -> column.length).max().orElse(0);
  }
}
