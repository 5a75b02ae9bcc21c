/** Internal. Core terms: what the parser makes, the analysis marks and the interpreter runs. */
@NullMarked
package org.lockstep.language.term;

import org.jspecify.annotations.NullMarked;
