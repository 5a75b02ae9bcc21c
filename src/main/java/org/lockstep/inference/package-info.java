/** Internal. The mathematics of SMC, with no threads or actors. */
@NullMarked
package org.lockstep.inference;

import org.jspecify.annotations.NullMarked;
