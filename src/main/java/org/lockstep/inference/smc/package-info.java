/** Internal. The mathematics of sequential Monte Carlo, with no threads or actors. */
@NullMarked
package org.lockstep.inference.smc;

import org.jspecify.annotations.NullMarked;
