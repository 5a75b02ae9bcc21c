/**
 * Internal. The tables that go with a tree: traits, curves of the environment, and sampling by
 * clade.
 */
@NullMarked
package org.lockstep.phylo.tables;

import org.jspecify.annotations.NullMarked;
