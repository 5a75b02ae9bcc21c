/** Internal. The immutable values of the language, and the operations on them. */
@NullMarked
package org.lockstep.language.value;

import org.jspecify.annotations.NullMarked;
