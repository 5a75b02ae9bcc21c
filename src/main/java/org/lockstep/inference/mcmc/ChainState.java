package org.lockstep.inference.mcmc;

import java.util.List;
import java.util.Map;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;

/**
 * What is kept of a chain after one iteration.
 *
 * @param inputs holds at least the inferred ones
 * @param approximations its calls that have a numerical error
 */
record ChainState(
    Map<String, Value> inputs,
    double logPrior,
    double logLikelihood,
    Value result,
    List<Extension.Call> approximations) {}
