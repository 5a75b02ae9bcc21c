/** Internal. Turns a config file, or the choices of a comparison, into compiled cells. */
@NullMarked
package org.lockstep.study.config;

import org.jspecify.annotations.NullMarked;
