/** Internal. Finds the weights that every execution meets in the same order. */
@NullMarked
package org.lockstep.language.analysis;

import org.jspecify.annotations.NullMarked;
