/**
 * Internal. Goes from a model and a user's choices to an estimate, by any method. Every command
 * uses it.
 */
@NullMarked
package org.lockstep.inference.method;

import org.jspecify.annotations.NullMarked;
