/** Internal. From source text to core terms. */
@NullMarked
package org.lockstep.syntax;

import org.jspecify.annotations.NullMarked;
