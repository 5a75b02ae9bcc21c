/** Internal. Core terms: what the parser makes, the analysis marks and the interpreter runs. */
@NullMarked
package org.lockstep.core;

import org.jspecify.annotations.NullMarked;
