/** Internal. Reads JSON, YAML and CSV as the language's values. */
@NullMarked
package org.lockstep.language.data;

import org.jspecify.annotations.NullMarked;
