/** Internal. Drives the real actors under injected faults, and checks what they do. */
@NullMarked
package org.lockstep.study.stress;

import org.jspecify.annotations.NullMarked;
