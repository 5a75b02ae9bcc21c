package org.lockstep.mcmc;

import org.jspecify.annotations.Nullable;
import org.lockstep.source.Problem;
import org.lockstep.value.Value;

/**
 * What one SMC run says at a point.
 *
 * @param result the model's result in one particle, drawn by weight
 * @param death why the likelihood is zero, if it is
 */
record Estimate(double logLikelihood, Value result, @Nullable Problem death) {}
