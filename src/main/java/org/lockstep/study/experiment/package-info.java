/**
 * Internal. Makes the runs that an experiment's folder still lacks, and draws the folder's report.
 */
@NullMarked
package org.lockstep.study.experiment;

import org.jspecify.annotations.NullMarked;
