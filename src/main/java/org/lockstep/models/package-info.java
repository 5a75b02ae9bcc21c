/** Internal. The bundled models and their closed forms. */
@NullMarked
package org.lockstep.models;

import org.jspecify.annotations.NullMarked;
