/** Internal. Owns the evidence, the posterior and the reasons to doubt them, as values. */
@NullMarked
package org.lockstep.inference.estimate;

import org.jspecify.annotations.NullMarked;
