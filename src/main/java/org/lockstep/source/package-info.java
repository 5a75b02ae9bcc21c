/** Internal. Source text, positions in it, and the errors that point at them. */
@NullMarked
package org.lockstep.source;

import org.jspecify.annotations.NullMarked;
