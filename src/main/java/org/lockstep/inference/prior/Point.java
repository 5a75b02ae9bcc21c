package org.lockstep.inference.prior;

import java.util.Map;
import org.lockstep.language.value.Value;

/**
 * Values for the inferred inputs.
 *
 * @param u their coordinates
 * @param inputs these values, and the inputs that were given
 * @param logPrior the log density of the values; {@code -inf} if they are impossible, and NaN if a
 *     double cannot hold them
 */
@SuppressWarnings("ArrayRecordComponent") // Points are never compared.
public record Point(double[] u, Map<String, Value> inputs, double logPrior, double logJacobian) {
  public boolean isPossible() {
    return Double.isFinite(logPrior);
  }
}
