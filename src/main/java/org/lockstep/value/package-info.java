/** Internal. The immutable values of the language. */
@NullMarked
package org.lockstep.value;

import org.jspecify.annotations.NullMarked;
