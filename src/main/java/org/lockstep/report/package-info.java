/** Internal. Tables, SVG figures and HTML pages. */
@NullMarked
package org.lockstep.report;

import org.jspecify.annotations.NullMarked;
