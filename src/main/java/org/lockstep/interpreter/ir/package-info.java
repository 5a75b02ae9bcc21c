/** Internal. The linear form of a program, with every variable resolved to a register. */
@NullMarked
package org.lockstep.interpreter.ir;

import org.jspecify.annotations.NullMarked;
