/**
 * Internal. Runs Markov chains and keeps their draws. Particle marginal Metropolis-Hastings is
 * here, and aligned Metropolis-Hastings takes its steps from {@link org.lockstep.metropolis}.
 */
@NullMarked
package org.lockstep.inference.mcmc;

import org.jspecify.annotations.NullMarked;
