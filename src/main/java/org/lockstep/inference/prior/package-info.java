/** Internal. Evaluates the priors of a model's inputs, on a scale where every value is allowed. */
@NullMarked
package org.lockstep.inference.prior;

import org.jspecify.annotations.NullMarked;
