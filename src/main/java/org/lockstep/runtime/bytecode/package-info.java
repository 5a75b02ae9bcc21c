/** Internal. Turns routines into JVM classes that do what the interpreter does, faster. */
@NullMarked
package org.lockstep.runtime.bytecode;

import org.jspecify.annotations.NullMarked;
