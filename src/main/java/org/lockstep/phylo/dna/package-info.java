/**
 * Internal. Trees from DNA: distributions over dated trees, their moves, the likelihood of an
 * alignment, and the summary of a posterior.
 */
@NullMarked
package org.lockstep.phylo.dna;

import org.jspecify.annotations.NullMarked;
