/** Internal. The Pekko actors that move particles. They hold no statistics. */
@NullMarked
package org.lockstep.engine;

import org.jspecify.annotations.NullMarked;
