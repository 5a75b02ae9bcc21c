/** Internal. Configs, stored results that survive a crash, and their reports. */
@NullMarked
package org.lockstep.experiment;

import org.jspecify.annotations.NullMarked;
