/** Internal. Draws estimates as text, JSON, SVG and HTML. It computes no statistic. */
@NullMarked
package org.lockstep.study.report;

import org.jspecify.annotations.NullMarked;
