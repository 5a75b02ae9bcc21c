/** Internal. Lowers core terms to routines over registers. */
@NullMarked
package org.lockstep.runtime.ir;

import org.jspecify.annotations.NullMarked;
