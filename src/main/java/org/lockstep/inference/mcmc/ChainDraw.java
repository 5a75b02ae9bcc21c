package org.lockstep.inference.mcmc;

import java.util.Map;
import org.lockstep.language.value.Value;

/**
 * A chain's state after one iteration. Chains and iterations count from 1.
 *
 * @param logLikelihood the estimate that the chain holds
 * @param values the inferred inputs, then the numbers and Booleans of the model's result, with a
 *     Boolean as 0 or 1
 * @param inputs a record of the inferred inputs, whole, as is the {@code result}
 */
public record ChainDraw(
    int chain,
    int iteration,
    double logPrior,
    double logLikelihood,
    Map<String, Double> values,
    Value inputs,
    Value result) {}
