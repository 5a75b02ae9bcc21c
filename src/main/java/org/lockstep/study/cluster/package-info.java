/** Spreads an experiment's runs over a Pekko Cluster. */
@NullMarked
package org.lockstep.study.cluster;

import org.jspecify.annotations.NullMarked;
