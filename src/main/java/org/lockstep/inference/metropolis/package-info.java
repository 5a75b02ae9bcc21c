/**
 * Internal. Metropolis-Hastings steps that change the draws of one execution. Two executions are
 * matched by their aligned draws, as in Lundén, Çaylak, Ronquist and Broman (ESOP 2023).
 */
@NullMarked
package org.lockstep.inference.metropolis;

import org.jspecify.annotations.NullMarked;
