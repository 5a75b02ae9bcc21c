/** Internal. Runs one particle until it pauses. */
@NullMarked
package org.lockstep.interpreter;

import org.jspecify.annotations.NullMarked;
