/** Internal. Random streams and the language's distributions. */
@NullMarked
package org.lockstep.language.distribution;

import org.jspecify.annotations.NullMarked;
