/** Internal. Runs one particle until it pauses. */
@NullMarked
package org.lockstep.runtime.interpreter;

import org.jspecify.annotations.NullMarked;
