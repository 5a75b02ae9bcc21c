/** Internal. Densities that are fitted to clouds of points, for guides and for joint proposals. */
@NullMarked
package org.lockstep.inference.density;

import org.jspecify.annotations.NullMarked;
