/** Internal. Turns the names and files that a user gives into programs and values. */
@NullMarked
package org.lockstep.study.input;

import org.jspecify.annotations.NullMarked;
