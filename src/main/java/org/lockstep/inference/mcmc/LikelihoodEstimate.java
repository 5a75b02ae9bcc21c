package org.lockstep.inference.mcmc;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;
import org.lockstep.support.Problem;

/**
 * What one SMC run says at a point.
 *
 * @param result the model's result in one particle, drawn by weight
 * @param approximations the calls with a numerical error that one particle made
 * @param death why the likelihood is zero, if it is
 */
record LikelihoodEstimate(
    double log, Value result, List<Extension.Call> approximations, @Nullable Problem death) {
  static LikelihoodEstimate zero(Problem death) {
    return new LikelihoodEstimate(Double.NEGATIVE_INFINITY, Value.Unit.UNIT, List.of(), death);
  }
}
