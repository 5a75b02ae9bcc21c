/**
 * Internal. Keeps an experiment's results in a folder, so that they survive a crash and later
 * releases.
 */
@NullMarked
package org.lockstep.study.store;

import org.jspecify.annotations.NullMarked;
