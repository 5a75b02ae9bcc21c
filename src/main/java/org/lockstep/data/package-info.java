/** Internal. Users' data: trees, JSON, CSV and configs. */
@NullMarked
package org.lockstep.data;

import org.jspecify.annotations.NullMarked;
