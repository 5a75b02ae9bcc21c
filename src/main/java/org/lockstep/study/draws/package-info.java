/** Internal. Writes a run's draws to a file. */
@NullMarked
package org.lockstep.study.draws;

import org.jspecify.annotations.NullMarked;
