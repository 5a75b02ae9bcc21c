/**
 * Internal. Compares models on one tree or a sample: the request, the ranking, the best model's
 * rates and fit, and the report.
 */
@NullMarked
package org.lockstep.study.comparison;

import org.jspecify.annotations.NullMarked;
