/** Internal. Learns a proposal for the inputs that have priors, from pilot runs. */
@NullMarked
package org.lockstep.inference.guide;

import org.jspecify.annotations.NullMarked;
