/**
 * Internal. SMC over whole executions, whose weight is raised from the power 0 to 1, and the guide
 * that its pilot gives.
 */
@NullMarked
package org.lockstep.inference.tempering;

import org.jspecify.annotations.NullMarked;
