/** Internal. The Pekko actors that move particles. They hold no statistics. */
@NullMarked
package org.lockstep.inference.actors;

import org.jspecify.annotations.NullMarked;
