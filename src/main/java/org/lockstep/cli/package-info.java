/** Internal. The command line. */
@NullMarked
package org.lockstep.cli;

import org.jspecify.annotations.NullMarked;
