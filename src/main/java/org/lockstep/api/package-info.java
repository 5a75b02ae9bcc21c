/**
 * Lockstep's public Java API; start at {@link org.lockstep.api.Lockstep}. Every other package is
 * internal, and can change in any release.
 */
@NullMarked
package org.lockstep.api;

import org.jspecify.annotations.NullMarked;
