/** Internal. From source text to core terms. */
@NullMarked
package org.lockstep.language.syntax;

import org.jspecify.annotations.NullMarked;
