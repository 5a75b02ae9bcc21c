/**
 * Internal. A birth-death process with states and rates that vary in time, as a program describes
 * it, and its likelihood.
 */
@NullMarked
package org.lockstep.phylo.process;

import org.jspecify.annotations.NullMarked;
